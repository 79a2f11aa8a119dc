# shellcheck shell=bash disable=SC2154  # steps/start.sh sets the variables
# Stages 8 and 9. A recipe that has reference labels for all its utterances names them in $reference.

if stage 8 "Train the HMM voice"; then
  if steps/ask_language.py "$lang" voice; then
    steps/prepare_voice.sh --nj "$nj" --cmd "$train_cmd" --test-ids "$test_ids" \
      data/train exp/refined exp/accent exp/voice
    _voices=()
    while read -r _ _voice; do
      _voices+=("exp/voice/$_voice")
    done < exp/voice/speakers
    steps/train_voice.sh --nj "$nj" --cmd "$train_cmd" --work exp/voice/training exp/voice "${_voices[@]}"
    steps/synthesize.sh --nj "$nj" --cmd "$train_cmd" data/train exp/voice out
  else
    echo "  nothing to do: the voice speaks from Open JTalk's labels, which are for Japanese"
  fi
fi

if stage 9 "Compare labelling criteria by synthesis"; then
  if steps/ask_language.py "$lang" voice; then
    steps/compare_criteria.sh --nj "$nj" --cmd "$train_cmd" --test-ids "$test_ids" --reference "${reference:-}" \
      data/train exp/refined exp/accent exp/voice exp/criteria out
  else
    echo "  nothing to do: the criteria are for Japanese accents"
  fi
fi
