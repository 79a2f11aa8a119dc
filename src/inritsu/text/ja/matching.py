"""Match a trusted label to our analysis of the same sentence, though the two may read it differently."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from inritsu.errors import InputError
from inritsu.sequences import aligned, matching_pairs
from inritsu.text.ja.kana import sounds
from inritsu.utterance import Mora, Transcript, Utterance, Variant, Word, phrases_from_marks

_MIN_AGREEMENT = 0.5  # below this share of morae in common, a label is taken to be for another sentence


def pair_morae(a: Sequence[str], b: Sequence[str]) -> dict[int, int]:
    """Return the index of the counterpart in `b` of each mora of `a` that has one."""
    return {i: j for _, i0, i1, j0, j1 in aligned(a, b) for i, j in zip(range(i0, i1), range(j0, j1), strict=False)}


def project(label: Utterance, utterance: Utterance) -> Utterance:
    """Return the utterance with the label's accent phrases, keeping its own morae and pauses."""
    theirs, ours = sounds(label.words), sounds(utterance.words)
    _check_agreement(theirs, ours)
    pairs = pair_morae(theirs, ours)

    def moved(indices: list[int]) -> set[int]:
        return {pairs[i] for i in indices if i in pairs}

    phrases = phrases_from_marks(
        len(ours),
        starts=moved([phrase.start for phrase in label.phrases]),
        nuclei=moved([phrase.start + phrase.nucleus - 1 for phrase in label.phrases if phrase.nucleus]),
        pauses=utterance.pauses,
        rises=moved([phrase.stop - 1 for phrase in label.phrases if phrase.question]),
    )
    return utterance.with_phrases(phrases)


def respell(transcript: Transcript, label: Utterance) -> Utterance:
    """Return the label's morae and phrases, grouped into the transcript's words. A pause inside a word splits it."""
    words = transcript.choose(nearest_variants(transcript, sounds(label.words)))
    morae, edges = share_morae(words, label)
    respelled = []
    for word, (start, stop) in zip(words, pairwise(edges), strict=True):
        cuts = sorted({start, stop, *(pause for pause in label.pauses if start < pause < stop)})
        respelled += [_part(word, morae[a:b], a - start, b == stop) for a, b in pairwise(cuts)]
    return Utterance(tuple(respelled), label.phrases)


def share_morae(words: Sequence[Word], label: Utterance) -> tuple[list[Mora], list[int]]:
    """Return the label's morae, and the indices among them at which the words start and end."""
    wanted, ours = sounds(label.words), sounds(words)
    _check_agreement(wanted, ours)
    morae = list(label.morae)
    own_morae = [mora for word in words for mora in word.morae]
    position = {0: 0}  # for each edge between our morae, its position in the label
    for operation, i0, i1, j0, j1 in aligned(ours, wanted):
        if operation == "equal":
            morae[j0:j1] = own_morae[i0:i1]  # our morae have devoicing and ー, which labels may lack
        position |= {i: j0 + round((i - i0) * (j1 - j0) / (i1 - i0)) for i in range(i0 + 1, i1 + 1)}
    position[len(ours)] = len(wanted)
    return morae, [position[edge] for edge in accumulate((len(word.morae) for word in words), initial=0)]


def as_transcript(utterance: Utterance) -> Transcript:
    """Return the utterance as a transcript that leaves the aligner no choice of readings or pauses."""
    return Transcript(utterance.words, pauses=tuple(sorted(utterance.word_of[i] for i in utterance.pauses if i)))


def _part(word: Word, morae: Sequence[Mora], offset: int, last: bool) -> Word:
    def within(position: int) -> int:
        position -= offset
        return max(0, min(position, len(morae))) if last or position <= len(morae) else 0

    return word._replace(
        surface=word.surface if last and not offset else "".join(mora.text for mora in morae),
        morae=tuple(morae),
        accent=within(word.accent),
        fall=within(word.fall),
        joins=word.joins and not offset,
        punctuation=word.punctuation if last else "",
    )


def nearest_variants(transcript: Transcript, wanted: Sequence[str]) -> list[Variant]:
    """Choose the variants that bring the reading nearer to `wanted`, trying the most helpful first."""

    def distance(chosen: list[Variant]) -> int:
        ours = sounds(transcript.choose(chosen))
        return len(ours) + len(wanted) - 2 * len(matching_pairs(ours, wanted))

    chosen: list[Variant] = []
    if (best := distance(chosen)) > 0:
        for variant in sorted(transcript.variants, key=lambda variant: (distance([variant]), variant.cost)):
            free = all(variant.stop <= other.start or other.stop <= variant.start for other in chosen)
            if free and (nearer := distance([*chosen, variant])) < best:
                best = nearer
                chosen.append(variant)
    return chosen


def _check_agreement(label: Sequence[str], ours: Sequence[str]) -> None:
    longest = max(len(label), len(ours))
    if longest > 8 and len(matching_pairs(label, ours)) < _MIN_AGREEMENT * longest:
        raise InputError(
            f'its label ("{" ".join(label[:8])} ...") is not a reading of its transcript ("{" ".join(ours[:8])} ...");'
            " correct one of them, or remove the label"
        )
