# shellcheck shell=bash
# Stages 8 and 9.
