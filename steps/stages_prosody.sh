# shellcheck shell=bash disable=SC2154  # steps/start.sh sets the variables
# Stage 7.

if stage 7 "Learn the speaker's prosody"; then
  if steps/ask_language.py "$lang" prosody; then
    steps/model_prosody.sh --nj "$nj" --cmd "$train_cmd" --test-ids "$test_ids" \
      data/train exp/refined exp/accent exp/prosody out
  else
    echo "  nothing to do: the prosody models are for Japanese and Spanish"
  fi
fi
