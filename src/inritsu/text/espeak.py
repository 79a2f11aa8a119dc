"""The only module that touches eSpeak NG. It is GPL, so it is run as a program that the user installs."""

import re
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from itertools import groupby, pairwise
from pathlib import Path

from inritsu.errors import InputError
from inritsu.text.forms.marks import without_marks
from inritsu.text.ipa import shared_phones
from inritsu.text.lexicon import Lexicon, read_additions
from inritsu.text.owners import owners
from inritsu.text.written import Token, TokenReading, build_transcript, cleaned, joined, plain_word, tokenise
from inritsu.utterance import Transcript

PROGRAM = "espeak-ng"
_DIVIDER = "[[p'ap'ap'ap'ap'ap]]"  # phonemes that no text gives, said between texts to tell their outputs apart
# A line ends at punctuation after _ENOUGH bytes, and anywhere after _TOO_MUCH, since eSpeak reads only 1,000.
_ENOUGH, _TOO_MUCH = 400, 800

# eSpeak NG turns the digit of tone 3 into ɜ, as if it were the vowel that its own notation writes 3.
_TONAL, _THIRD_TONE = ("vi", "yue", "cmn", "hak", "th", "shn", "my"), re.compile(r"(?<=[^\sˈˌ_])ɜ(?=[\s_]|$)")
# It leaves these letters of Jyutping in the IPA of Cantonese.
_JYUTPING = {"c": "tsʰ", "z": "ts", "nɡ": "ŋ", "oe": "œ", "eo": "ɵ"}

Words = list[list[str]]  # the phones of each word


def _run(*options: str, text: str = "") -> str:
    if not (program := shutil.which(PROGRAM)):
        raise InputError(
            f"languages other than ja, en, es and zh need eSpeak NG, and the program {PROGRAM} is not on the PATH;"
            " install it (`sudo apt install espeak-ng`, `brew install espeak-ng`, or from"
            " https://github.com/espeak-ng/espeak-ng/releases), or give --lexicon in place of --lang"
        )
    done = subprocess.run([program, *options], input=text, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode:
        cause = done.stderr.strip().partition("\n")[0] or f"status {done.returncode}"
        raise InputError(f"{PROGRAM} failed ({cause}); check its installation, and the text for odd characters")
    return done.stdout


@cache
def _voices() -> dict[str, tuple[str, str]]:
    """Return the voice's file and the language's name for each code, including a voice's other codes, such as `fr`."""
    ranked = []
    for line in _run("--voices").splitlines()[1:]:
        priority, code, _, name, file, *_ = line.split()
        voice = file, name.replace("_", " ").strip()
        ranked.append((0, int(priority), code.lower(), voice))
        ranked += [(1, int(rank), other.lower(), voice) for other, rank in re.findall(r"\((\S+) (\d+)\)", line)]
    return {code: voice for _, _, code, voice in sorted(ranked, key=lambda one: one[:2])[::-1]}


def find_voice(code: str) -> tuple[str, str]:
    """Return the voice's file and the language's name for a code, or raise an error that suggests a near code."""
    voices, wanted = _voices(), code.lower().replace("_", "-")
    if wanted in voices:
        return voices[wanted]
    named = [known for known, (_, name) in sorted(voices.items()) if name.lower().split(" (")[0] == wanted]
    near = (
        named[:1]
        or [known for known in wanted.split("-")[:1] if known in voices]
        or get_close_matches(wanted, voices, 1)
    )
    hint = f" Did you mean {near[0]}, {voices[near[0]][1]}?" if near else ""
    raise InputError(
        f'"{code}" is not a language code; give ja, en, es, zh, phones, or one that `{PROGRAM} --voices` lists.{hint}'
    )


def transcribe(texts: Sequence[str], voice: str) -> list[Words]:
    """Transcribe each text into the IPA. Any [[ is disarmed, since it would switch eSpeak to reading phonemes."""
    lines = [line for text in texts for line in (re.sub(r"\[(?=\W*\[)", "(", text), _DIVIDER)]
    output = _run("-q", "--ipa", "--sep=_", "-b", "1", "-v", voice, text="\n".join([_DIVIDER, *lines, ""]))
    divider, _, rest = output.lstrip().partition("\n")
    *said, _ = rest.split(f"{divider}\n")
    if len(said) != len(texts):
        raise InputError(f"{PROGRAM} lost its place in the text; check the text for odd characters")
    spoken = (re.sub(r"\([\w-]+\)", "", one).split() for one in said)  # eSpeak marks a switch of language
    return [[phones for word in words if (phones := _phones(_in_ipa(word, voice)))] for words in spoken]


def _in_ipa(word: str, voice: str) -> str:
    """Mend the symbols that eSpeak NG gets wrong in a language with tones."""
    family = re.split("[/\\\\]", voice)[-1].partition("-")[0].lower()
    if family == "yue":
        word = re.sub("|".join(_JYUTPING), lambda letters: _JYUTPING[letters[0]], word)
    return _THIRD_TONE.sub("3", word) if family in _TONAL else word


def _phones(word: str) -> list[str]:
    """Split a word into phones, attaching a symbol that is no sound by itself, such as a tone or ʲ, to a neighbour."""
    phones, pending = list[str](), ""
    for symbol in word.split("_"):
        if shared_phones(symbol):
            phones.append(pending + symbol)
            pending = ""
        elif phones and not symbol.startswith(("ˈ", "ˌ")):
            phones[-1] += symbol
        else:
            pending += symbol
    return phones


@dataclass(frozen=True)
class EspeakAnalyser:
    """A front end that transcribes whole sentences, as Piper does, so that words get weak forms and liaisons."""

    voice: str
    name: str
    lexicon: Lexicon

    @staticmethod
    def load(code: str, lexicon: Path | None = None) -> "EspeakAnalyser":
        phones = f"the IPA with spaces between phones, as `{PROGRAM} -q --ipa --sep=' '` does"
        return EspeakAnalyser(*find_voice(code), read_additions(lexicon, shared_phones, phones))

    def __call__(self, text: str) -> Transcript:
        text = without_marks(cleaned(text))
        tokens = tokenise(text)
        spans = list(pairwise([0, *_line_ends(tokens)]))
        edges = [0, *(token.start for token in tokens[1:]), len(text)]
        lines = [text[edges[a] : edges[b]] for a, b in spans]
        said = transcribe([*lines, *(token.written for token in tokens)], self.voice)
        alone = said[len(lines) :]
        shares = [share for (a, b), line in zip(spans, said, strict=False) for share in _share(line, alone[a:b])]
        return build_transcript(self._readings(tokens, shares, text), text, self.name)

    def _readings(self, tokens: list[Token], shares: list[Words], text: str) -> list[tuple[Token, list[TokenReading]]]:
        """Pair each token with its readings. A token that eSpeak gave no phones of its own joins the token before."""
        result: list[tuple[Token, list[TokenReading]]] = []
        for token, words in zip(tokens, shares, strict=True):
            if listed := next(filter(None, map(self.lexicon.words, token.spellings)), None):
                result.append((token, [TokenReading([listed])]))
            elif words:
                result.append((token, [TokenReading([[(plain_word(token.written, phones), 0.0)] for phones in words])]))
            elif result and result[-1][1] and any(map(str.isalnum, token.written)):
                result[-1] = joined([result[-1][0], token], text), result[-1][1]
            else:
                result.append((token, []))
        return result


def _line_ends(tokens: Sequence[Token]) -> Iterator[int]:
    size = 0
    for count, token in enumerate(tokens, 1):
        size += len(f"{token.written}{token.punctuation} ".encode())
        if count == len(tokens) or size > (_ENOUGH if token.punctuation else _TOO_MUCH):
            yield count
            size = 0


def _share(sentence: Words, alone: Sequence[Words]) -> list[Words]:
    """Divide a sentence's phones among its tokens, given how each token is said `alone`."""

    def sounds(words: Words) -> Words:
        return [[shared_phones(phone)[0] for phone in word] for word in words]

    shares: list[Words] = [[] for _ in alone]
    for word, theirs in zip(sentence, owners(list(map(sounds, alone)), sounds(sentence)), strict=True):
        for owner, run in groupby(zip(theirs, word, strict=True), key=lambda pair: pair[0]):
            shares[owner].append([phone for _, phone in run])
    return shares
