#!/usr/bin/env python3
"""Write the voice's questions about Open JTalk's full-context labels to OUT, with the phone classes of PHONES.

conf/questions/ja.hed is made by: local/make_questions.py conf/phones/ja.txt conf/questions/ja.hed

C is the current phone, word, phrase or breath group; L and R are beside it. All the questions about accent types, and
no others, have Accent in their names. The file has no comments and no ? in its patterns: nnmnkwii reads neither.
"""

from collections.abc import Iterable, Iterator, Sequence

from inritsu.align.phones import PhoneSet
from inritsu.formats.questions import Question
from inritsu.kaldi import step
from inritsu.storage.files import write_lines
from inritsu.utterance import FILLER, PAUSE, SILENCE

PHONE_FIELDS = {"C": "*-{}+*", "L": "*^{}-*", "R": "*+{}=*", "LL": "{}^*", "RR": "*={}/A:*"}
FAR_CLASSES = ("silence", "vowel", "whispered", "sonorant", "nasal", "voiceless", "voiced-obstruent", "geminate")
SEARCH_CLASSES = ("short", "devoices", "devoiced")  # these steer the aligner, and are not kinds of sound
SPARSE = (2, 4, 6, 8, 10, 12, 15, 19, 24, 29, 39)  # long counts are asked about in coarser steps
# For each count: its field, the values that it may equal, and those that it may be at most.
COUNTS: dict[str, tuple[str, Sequence[int], Sequence[int]]] = {
    "C-Accent_Distance": ("*/A:{}+*", range(-5, 6), range(-7, 8)),
    "C-Accent_Type": ("*_{}#*", range(9), range(1, 10)),
    "L-Accent_Type": ("*_{}!*", range(7), range(1, 8)),
    "R-Accent_Type": ("*_{}%*", range(7), range(1, 8)),
    "C-Mora_In_Phrase": ("*+{}+*", range(1, 8), range(2, 11)),
    "C-Mora_To_Phrase_End": ("*+{}/B:*", range(1, 8), range(2, 11)),
    "C-Phrase_Morae": ("*/F:{}_*", range(1, 9), range(2, 12)),
    "L-Phrase_Morae": ("*/E:{}_*", range(1, 7), range(2, 10)),
    "R-Phrase_Morae": ("*/G:{}_*", range(1, 7), range(2, 10)),
    "C-Phrase_Rises": ("*#{}_*", [1], []),
    "L-Phrase_Rises": ("*!{}_*", [1], []),
    "R-Phrase_Rises": ("*%{}_*", [1], []),
    "L-Phrase_Adjoins": ("*-{}/F:*", [0, 1], []),
    "R-Phrase_Adjoins": ("*_{}/H:*", [0, 1], []),
    "C-Phrase_In_Group": ("*@{}_*", range(1, 5), range(2, 7)),
    "C-Phrase_To_Group_End": ("*_{}|*", range(1, 5), range(2, 7)),
    "C-Phrase_Mora_In_Group": ("*|{}_*", [], SPARSE[:9]),
    "C-Phrase_Mora_To_Group_End": ("*_{}/G:*", [], SPARSE[:9]),
    "C-Group_Phrases": ("*/I:{}-*", [], range(1, 7)),
    "L-Group_Phrases": ("*/H:{}_*", [], range(1, 5)),
    "R-Group_Phrases": ("*/J:{}_*", [], range(1, 5)),
    "C-Group_Morae": ("*-{}@*", [], SPARSE[1:10]),
    "L-Group_Morae": ("*_{}/I:*", [], SPARSE[1:9:2]),
    "R-Group_Morae": ("*_{}/K:*", [], SPARSE[1:9:2]),
    "C-Group_In_Utterance": ("*@{}+*", [], range(1, 5)),
    "C-Group_To_Utterance_End": ("*+{}&*", [], range(1, 5)),
    "C-Group_Phrase_In_Utterance": ("*&{}-*", [], SPARSE[:4]),
    "C-Group_Phrase_To_Utterance_End": ("*-{}|*", [], SPARSE[:4]),
    "C-Group_Mora_In_Utterance": ("*|{}+*", [], SPARSE[2::2]),
    "C-Group_Mora_To_Utterance_End": ("*+{}/J:*", [], SPARSE[2::2]),
    "Utterance_Groups": ("*/K:{}+*", [], range(1, 4)),
    "Utterance_Morae": ("*-{}", [], SPARSE[6:]),
}
LOWEST_DISTANCE = -49  # the lowest distance from the nucleus that a label gives
MAY_BE_ABSENT = ("L-Phrase_Morae", "R-Phrase_Morae", "L-Group_Morae", "R-Group_Morae")
# For each of Open JTalk's grammar codes: its field, and the highest code.
CODES = {
    "C-POS": ("*/C:{}_*", 25), "L-POS": ("*/B:{}-*", 25), "R-POS": ("*/D:{}+*", 25),
    "C-Conjugation": ("*_{}+*", 7), "C-Form": ("*+{}/D:*", 7),
}  # fmt: skip


def questions(phones: PhoneSet) -> Iterator[Question]:
    def ask(name: str, field: str, values: Iterable[object]) -> Question:
        return Question(name, tuple(field.format(value) for value in values))

    classes = {"silence": [SILENCE, PAUSE]} | {n: c for n, c in phones.classes.items() if n not in SEARCH_CLASSES}
    singles = {phone: [phone] for phone in phones.symbols if phone != FILLER and [phone] not in classes.values()}
    for position, field in PHONE_FIELDS.items():
        asked = classes | singles if len(position) == 1 else {name: classes[name] for name in FAR_CLASSES}
        yield from (ask(f"{position}-{name}", field, members) for name, members in asked.items())
    for name, (field, values, limits) in COUNTS.items():
        lowest = LOWEST_DISTANCE if min(limits, default=0) < 0 else 0
        yield from (ask(f"{name}=={value}", field, [value]) for value in values)
        if name in MAY_BE_ABSENT:
            yield ask(f"{name}==xx", field, ["xx"])
        yield from (ask(f"{name}<={limit}", field, range(lowest, limit + 1)) for limit in limits)
    for name, (field, highest) in CODES.items():
        codes = [f"{code:02}" for code in range(1, highest + 1)] if "POS" in name else map(str, range(highest + 1))
        yield from (ask(f"{name}=={code}", field, [code]) for code in codes)


def main() -> None:
    args = step.arguments(__doc__, "phones", "out", conf=False).parse_args()
    write_lines(args.out, (question.to_line() for question in questions(PhoneSet.read(args.phones))))


if __name__ == "__main__":
    step.run(main)
