# shellcheck shell=bash disable=SC2154  # steps/start.sh sets the variables
# The stages that all recipes share. To change one for a recipe, paste this file into its run.sh.

if stage 1 "Analyse the text"; then
  steps/analyse_text.sh --nj "$nj" --cmd "$train_cmd" --lang "$lang" --lexicon "$lexicon" --labels "$labels" data/train
  ! steps/ask_language.py "$lang" unknown_words || steps/list_unknown_words.py data/train out
fi

if stage 2 "Compute cepstra and F0"; then
  steps/make_mfcc.sh --nj "$nj" --cmd "$train_cmd" data/train
  steps/make_f0.sh --nj "$nj" --cmd "$train_cmd" data/train
fi

if stage 3 "Align, and check the transcripts"; then
  steps/train_aligner.sh --nj "$nj" --cmd "$train_cmd" --segmented "$segmented" --aligner "$aligner" \
    data/train exp/aligner
  steps/align.sh --nj "$nj" --cmd "$train_cmd" --segmented "$segmented" data/train exp/aligner exp/ali
  steps/suggest_wording.sh --nj "$nj" --cmd "$train_cmd" --lexicon "$lexicon" --asr "$asr" data/train exp/ali exp/wording
fi

if stage 4 "Refine the boundaries"; then
  steps/refine.sh --nj "$nj" --cmd "$train_cmd" --segmented "$segmented" data/train exp/aligner exp/ali exp/refined
  steps/write_ctm.py data/train exp/refined out
  ! steps/ask_language.py "$lang" accents || steps/list_heard_readings.py data/train exp/refined out
fi

if stage 5 "Label accent phrases and nuclei"; then
  if steps/ask_language.py "$lang" accents; then
    mkdir -p labels
    steps/adopt_corrections.py out
    steps/label_accents.sh --nj "$nj" --cmd "$train_cmd" --labels "$labels" data/train exp/refined exp/accent
    steps/write_prosody.py data/train exp/refined exp/accent out
    steps/list_heard_accents.py data/train exp/refined exp/accent out
  else
    echo "  nothing to do: pitch accents are for Japanese"
  fi
fi

if stage 6 "Export, and write the review page"; then
  steps/export.sh --nj "$nj" --cmd "$train_cmd" data/train exp/ali exp/refined exp/accent exp/export out
fi

. steps/stages_prosody.sh
. steps/stages_voice.sh
