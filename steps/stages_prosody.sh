# shellcheck shell=bash disable=SC2154  # steps/start.sh sets the variables
# Stage 7.

if stage 7 "Learn the speaker's prosody"; then
  if [[ $lang == ja || $lang == es ]]; then
    steps/model_prosody.sh --nj "$nj" --cmd "$train_cmd" --test-ids "$test_ids" \
      data/train exp/refined exp/accent exp/prosody out
  else
    echo "  nothing to do: the prosody models are for Japanese and Spanish"
  fi
  if [[ $lang == ja && -n ${corpus:-} && -d $corpus/jsut-label ]]; then
    $train_cmd exp/prosody/log/score_pauses.log \
      local/score_jsut_pauses.py data/train exp/refined exp/accent "$corpus/jsut-label" exp/prosody out
    cat exp/prosody/pauses/results.md
  fi
fi
