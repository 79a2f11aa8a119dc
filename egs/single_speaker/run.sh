#!/usr/bin/env bash
# Rendel et al.'s experiments on one speaker's corpus for synthesis (their sections 3.3 and 3.4), on synthetic speech.
# Flite's voice rms, a man with an American accent, stands in for theirs: the synthesizer tells where each phone lies.
set -euo pipefail
caller_dir=$PWD
cd "$(dirname "$0")"

lang=phones
corpus=            # TIMIT or a sample of it, or a folder that holds one as timit/
sentences=600      # to synthesize
tested=100         # of those, which are scored and never given as segmented
sizes="50 100 200" # numbers of segmented sentences to try

usage="--corpus DIR [--sentences N] [--tested N] [--sizes 'N...']"
. steps/start.sh
read -r -a size_list <<< "$sizes"
jobs=(--nj "$nj" --cmd "$train_cmd")

# align_test MODEL DIR: the test sentences' phones into DIR/phones.ctm.
align_test() {
  steps/align.sh "${jobs[@]}" --model "$(basename "$1")" data/test "$(dirname "$1")" "$2"
  steps/write_ctm.py data/test "$2" "$2"
}

# align_and_refine NAME ALIGNER STEP: the same into exp/NAME/STEP, and after the SVMs into exp/NAME/svm.
# data/NAME has the test sentences, and those that are segmented in corpus/segmented/NAME.
align_and_refine() {
  local options=("${jobs[@]}" --segmented "corpus/segmented/$1")
  steps/align.sh "${options[@]}" "data/$1" "$2" "exp/$1/$3"
  steps/write_ctm.py "data/$1" "exp/$1/$3" "exp/$1/$3"
  steps/refine.sh "${options[@]}" "data/$1" "$2" "exp/$1/$3" "exp/$1/svm"
  steps/write_ctm.py "data/$1" "exp/$1/svm" "exp/$1/svm"
}

if stage 0 "Synthesize the corpus, and import it and TIMIT"; then
  [[ -n $corpus ]] || die "give --corpus DIR, where DIR holds TIMIT"
  command -v flite > /dev/null || die "this recipe speaks with Flite; install it, as with: apt-get install flite"
  corpus=$(from_caller "$corpus")
  [[ ! -d $corpus/timit ]] || corpus=$corpus/timit
  local/single_speaker/make_single_speaker_corpus.py --sentences "$sentences" --tested "$tested" "$corpus" corpus data \
    --sizes "${size_list[@]}"
fi

parts=(train test timit_alone timit "${size_list[@]}")

if stage 1 "Read the phones"; then
  for part in "${parts[@]}"; do
    steps/analyse_text.sh "${jobs[@]}" --lang "$lang" "data/$part"
  done
fi

if stage 2 "Compute cepstra"; then
  for part in "${parts[@]}"; do
    steps/make_mfcc.sh "${jobs[@]}" "data/$part"
  done
fi

if stage 3 "Train the aligners"; then
  echo "  from TIMIT"
  steps/train_aligner.sh "${jobs[@]}" --segmented corpus/segmented/timit data/timit_alone exp/timit/source
  steps/train_aligner.sh "${jobs[@]}" --aligner exp/timit/source/steps/initial.npz data/train exp/timit/aligner
  for size in "${size_list[@]}"; do
    echo "  from $size segmented sentences"
    steps/train_aligner.sh "${jobs[@]}" --segmented "corpus/segmented/$size" data/train "exp/$size/aligner"
  done
fi

if stage 4 "Align the test sentences with the model of each step, and refine"; then
  align_test exp/timit/aligner/steps/initial.npz exp/timit/initial
  align_and_refine timit exp/timit/aligner full_target_data
  for size in "${size_list[@]}"; do
    for model in initial full_target_data; do
      align_test "exp/$size/aligner/steps/$model.npz" "exp/$size/$model"
    done
    align_and_refine "$size" "exp/$size/aligner" mmi
  done
fi

if stage 6 "Score"; then
  local/single_speaker/score_single_speaker.py corpus/reference.ctm exp exp/results timit "${size_list[@]}"
fi
