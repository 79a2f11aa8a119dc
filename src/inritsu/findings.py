"""Findings: what a person should know about an utterance, kept as data and put into words only when it is shown."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

Locale = Literal["en", "ja"]  # the language that the user reads
_SEPARATORS = {"en": "; ", "ja": "。"}


class Finding(NamedTuple):
    """Something that was noticed in an utterance. Without a span, it is about the whole utterance."""

    kind: str  # a key of KINDS
    start: float | None = None  # seconds
    end: float | None = None
    values: Mapping[str, Any] = {}  # for the fields of the kind's sentences

    def sentence(self, locale: Locale = "en") -> str:
        """Put the finding into words.

        >>> Finding("not_heard", 0.3, 0.6, {"words": "雨"}).sentence()
        'at 0.3 s, 雨 was not heard'
        """
        kind = KINDS[self.kind]
        return ({"en": kind.english, "ja": kind.japanese}[locale]).format(start=self.start, **self.values)

    def within(self, duration: float) -> "Finding":
        """Return the finding with a span: its own, or else the whole of an utterance of this duration."""
        return self if self.start is not None else self._replace(start=0.0, end=duration)


class Kind(NamedTuple):
    """The sentences for one kind of finding, and what the kind is about."""

    # A remark helps the person who reviews, but is no fault, so neither warnings nor labels.jsonl have it.
    topic: Literal["transcript", "language", "text", "audio", "remark"]
    english: str
    japanese: str
    suspect: bool = False  # the transcript is more likely wrong than right
    introduces: bool = False  # the findings after it give its details


KINDS = {
    "no_speech": Kind("transcript", "no speech was heard in it", "音声が聞こえません", suspect=True),
    "suspect_transcript": Kind("transcript", "the transcript is suspect", "書き起こしが疑わしい", True, True),
    "suspect_recognition": Kind("transcript", "the recognised text is suspect", "音声認識の結果が疑わしい", True, True),
    "heard": Kind("transcript", "{heard} was heard", "{heard} と聞こえます"),
    "not_heard": Kind(
        "transcript", "at {start:.1f} s, {words} was not heard", "{start:.1f} 秒の {words} は聞こえません"
    ),
    "heard_otherwise": Kind(
        "transcript",
        "at {start:.1f} s, {words} was heard as {heard}",
        "{start:.1f} 秒の {words} は {heard} と聞こえます",
    ),
    "labelled_as_heard": Kind(
        "transcript",
        "at {start:.1f} s, {words} was heard as {heard}, and is labelled so",
        "{start:.1f} 秒の {words} は {heard} と聞こえ、そのようにラベルを付けました",
    ),
    "unscripted_speech": Kind(
        "transcript",
        "at {start:.1f} s, {heard} was heard, but is not in the transcript",
        "{start:.1f} 秒に {heard} と聞こえますが、書き起こしにありません",
    ),
    "unscripted_filler": Kind(
        "transcript",
        "at {start:.1f} s, the filler {heard} was heard, but is not in the transcript",
        "{start:.1f} 秒にフィラー {heard} が聞こえますが、書き起こしにありません",
    ),
    "unscripted_repeat": Kind(
        "transcript",
        "at {start:.1f} s, the repeat {heard} was heard, but is not in the transcript",
        "{start:.1f} 秒に言い直し {heard} が聞こえますが、書き起こしにありません",
    ),
    "labelled_speech": Kind(
        "transcript",
        "at {start:.1f} s, {heard} was heard, and is labelled so",
        "{start:.1f} 秒に {heard} と聞こえ、そのようにラベルを付けました",
    ),
    "labelled_filler": Kind(
        "transcript",
        "at {start:.1f} s, the filler {heard} was heard, and is labelled so",
        "{start:.1f} 秒にフィラー {heard} が聞こえ、そのようにラベルを付けました",
    ),
    "labelled_repeat": Kind(
        "transcript",
        "at {start:.1f} s, the repeat {heard} was heard, and is labelled so",
        "{start:.1f} 秒に言い直し {heard} が聞こえ、そのようにラベルを付けました",
    ),
    "suggestion": Kind("transcript", 'as heard, the text is "{text}"', "聞こえたとおりなら「{text}」です"),
    # Where no shipped model knows the language, an utterance is compared with the others of its corpus.
    "misfit_throughout": Kind(
        "transcript",
        "the transcript fits the audio badly throughout; is it for another recording?",
        "書き起こしが全体に音声と合いません。別の録音のものではありませんか",
        suspect=True,
    ),
    "misfit": Kind(
        "transcript",
        "the audio near {start:.1f} s is unlike the transcript; a word may be wrong or missing",
        "{start:.1f} 秒付近の音声が書き起こしと合いません。語の誤りか抜けかもしれません",
        suspect=True,
    ),
    "short_phones": Kind(
        "transcript",
        "phones near {start:.1f} s are very short; a word may not have been said",
        "{start:.1f} 秒付近の音素が極端に短くなっています。読まれなかった語があるかもしれません",
        suspect=True,
    ),
    "long_phone": Kind(
        "transcript",
        "a phone at {start:.1f} s is very long; a word may be missing from the transcript",
        "{start:.1f} 秒の音素が極端に長くなっています。書き起こしに抜けている語があるかもしれません",
        suspect=True,
    ),
    "other_language": Kind(
        "language",
        "the speech sounds like another language than {given}, perhaps {name}; if so, give --lang {code}",
        "音声は {given} ではなく {name} のように聞こえます。そうであれば --lang {code} を指定してください",
    ),
    "unknown_language": Kind(
        "language",
        "the speech does not sound like {given}; if it is in another language, name that with --lang",
        "音声は {given} のようには聞こえません。別の言語であれば --lang で指定してください",
    ),
    "unread_characters": Kind(
        "text",
        "no reading is known for {characters}; write one, as in 魂(たま), or add it to conf/readings.txt",
        "{characters} の読みが分かりません。魂(たま) のように書くか、conf/readings.txt に追加してください",
    ),
    "unfit_form": Kind(
        "text",
        'at {start:.1f} s, no known way to say "{words}" fits, and {heard} was heard; write it out as it was said,'
        " or add it to the word list (--lexicon)",
        "{start:.1f} 秒の「{words}」はどの読み方とも合わず、{heard} と聞こえます。"
        "読まれたとおりに書くか、単語リスト (--lexicon) に追加してください",
        suspect=True,
    ),
    "noise": Kind(
        "audio",
        "there is noise or music, {decibels:.0f} dB below the speech",
        "音声より {decibels:.0f} dB 小さい雑音か音楽があります",
    ),
    "loud_noise": Kind(
        "audio", "there is noise or music, as loud as the speech", "音声と同じ大きさの雑音か音楽があります"
    ),
    "clipping": Kind(
        "audio",
        "the recording is clipped, in {share:.0%} of its samples",
        "録音の {share:.0%} のサンプルが音割れしています",
    ),
    "audio_fault": Kind("audio", "{text}", "{text}"),  # as releases up to 0.3.0 stored one, in words
    "unknown_words": Kind("remark", "not in the lexicon: {words}", "辞書にない語: {words}"),
    "not_said": Kind("remark", "taken as not said: {text}", "読まれていないものとしました: {text}"),
    "unsure_phrase": Kind(
        "remark",
        "the least sure phrase is {reading}, type {nucleus} ({confidence:.0%})",
        "最も不確かな句は {reading}、{nucleus} 型 ({confidence:.0%})",
    ),
    "unsure_syllable": Kind(
        "remark",
        "the least sure syllable is {syllable}, in {word} ({confidence:.0%})",
        "最も不確かな音節は {word} の {syllable} ({confidence:.0%})",
    ),
    "left_out": Kind("remark", "{reason}", "ラベルを付けられませんでした"),
    "left_out_text": Kind("remark", "{reason}", "書き起こしを読めないため、除外しました"),
    "left_out_audio": Kind("remark", "{reason}", "録音を読み込めないか解析できないため、除外しました"),
    "left_out_mismatch": Kind("remark", "{reason}", "書き起こしが音声と合わないため、除外しました"),
    "left_out_alignment": Kind("remark", "{reason}", "書き起こしを音声に対応付けられないため、除外しました"),
    "conflict": Kind(
        "remark",
        'you mended the transcript to "{text}", but its source has since been changed at the same place',
        "書き起こしを「{text}」に直しましたが、その後、元のファイルで同じ箇所が変更されました",
    ),
    "changed_since_marked": Kind(
        "remark",
        "its words or pauses have changed since you checked it",
        "確認したあとで、語かポーズが変わりました",
    ),
    "not_in_script": Kind("remark", "not in the script", "台本にありません"),
    "another_try": Kind("remark", "another try, of {line}", "{line} の別テイク"),
    "broken_try": Kind("remark", "a try that broke off, of {line}", "{line} の途中で終わったテイク"),
    "not_made_out": Kind("remark", "it could not be made out", "聞き取れませんでした"),
}


def describe(findings: Iterable[Finding], locale: Locale = "en") -> str:
    """Put several findings into one line of words.

    >>> describe([Finding("suspect_transcript"), Finding("heard", values={"heard": "アメ"}), Finding("loud_noise")])
    'the transcript is suspect: アメ was heard; there is noise or music, as loud as the speech'
    """
    line, separator = "", ""
    for finding in findings:
        line += separator + finding.sentence(locale)
        separator = ": " if KINDS[finding.kind].introduces else _SEPARATORS[locale]
    return line


def about(topic: str, findings: Iterable[Finding]) -> list[Finding]:
    return [finding for finding in findings if KINDS[finding.kind].topic == topic]


def warnings(findings: Sequence[Finding]) -> list[str]:
    """Return a sentence for each fault. All that is wrong with the transcript makes one sentence."""
    lines = [describe(about(topic, findings)) for topic in ("language", "transcript", "text")]
    return [*filter(None, lines), *(finding.sentence() for finding in about("audio", findings))]
