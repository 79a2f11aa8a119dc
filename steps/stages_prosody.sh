# shellcheck shell=bash disable=SC2154  # steps/start.sh sets the variables
# Stage 7.

if stage 7 "Learn the speaker's prosody"; then
  if [[ $lang == ja || $lang == es ]]; then
    steps/model_prosody.sh --nj "$nj" --cmd "$train_cmd" --test-ids "$test_ids" \
      data/train exp/refined exp/accent exp/prosody out
  else
    echo "  nothing to do: the prosody models are for Japanese and Spanish"
  fi
fi
