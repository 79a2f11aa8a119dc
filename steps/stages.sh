# shellcheck shell=bash
# The stages that all recipes share. To change them for a recipe, paste this file into its run.sh.
#
# Stages 1 to 6: analyse the text, compute cepstra and F0, align and check, refine, label accents, measure and export.
# To put work of your own after one of them, split the range:
#   run_stages 1 3
#   if stage 3 "Check the alignments my way"; then local/my_check.py exp/ali; fi
#   run_stages 4 6
# The scripts beside this one, such as align.sh, each do one part of a stage on folders that you name.
run_stages 1 6

. steps/stages_prosody.sh
. steps/stages_voice.sh
