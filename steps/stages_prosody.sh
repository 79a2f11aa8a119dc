# shellcheck shell=bash
# Stage 7.
