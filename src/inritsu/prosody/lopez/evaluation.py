"""Section 5: the database at three sizes beside its baselines, from text alone against natural speech."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from inritsu.prosody.lopez.baselines import Averages, BoostedRegisters
from inritsu.prosody.lopez.config import LopezConfig
from inritsu.prosody.lopez.database import Database
from inritsu.prosody.lopez.model import Habits, Source, phrase
from inritsu.prosody.lopez.patterns import Codebook
from inritsu.prosody.lopez.reduction import reduce
from inritsu.prosody.lopez.registers import Registers
from inritsu.prosody.scoring import Scores, detections, moments, new_scores
from inritsu.prosody.speech import Prosody, lengths, on_timing_of, pause_lengths, spoken
from inritsu.storage.records import to_arrays

_SHARES = (0.5, 0.1)
_MAX_SENTENCES = 200  # scored for each training


def compare(config: LopezConfig, training: Sequence[Prosody], test: Sequence[Prosody]) -> Scores:
    habits, registers = Habits.learn(training)
    codebook = Codebook.fit(registers.pattern, config.centroids)
    database = Database.of(registers, codebook, config)
    sources: dict[str, Source] = {"database 100%": database}
    for name, average in (("database", False), ("averaged pairs", True)):
        sources |= {f"{name} {share:.0%}": reduce(database, replace(config, keep=share), average) for share in _SHARES}
    sources["one average per context"] = Averages.train(registers, config)
    sources["boosting"] = BoostedRegisters.train(registers, config)

    scores = new_scores()
    for name, source in sources.items():
        scores[name]["bytes"].append(np.array([sum(array.nbytes for array in to_arrays(source).values()), 1]))
        if not isinstance(source, BoostedRegisters):
            context = source.context if isinstance(source, Database) else source.registers.context
            scores[name]["registers"].append(np.array([len(context), 1]))

    def add(name: str, natural: Prosody, predicted: Prosody, chosen: Registers) -> None:
        own = scores[name]
        own["pitch"].append(moments(natural.pitch, on_timing_of(natural, predicted)))
        own["duration"].append(moments(*(lengths(spoken(one.utterance)) for one in (natural, predicted))))
        own["pause"].append(detections(*(pause_lengths(one.utterance)[:-1] > 0 for one in (natural, predicted))))
        steps = np.abs(chosen.pattern[1:, 2] - chosen.pattern[:-1, 4])
        own["step"].append(np.array([steps.sum(), len(steps)]))
        if np.isfinite(chosen.following).all():
            joins = np.linalg.norm((chosen.following[:-1] - chosen.pattern[1:]) / codebook.scale, axis=1)
            own["join"].append(np.array([joins.sum(), len(joins)]))

    for natural in test[:: 1 + (len(test) - 1) // _MAX_SENTENCES]:
        text = phrase(natural.utterance.words)
        wanted = habits.contexts(text)
        for name, source in sources.items():
            chosen = source.predict(wanted)
            add(name, natural, habits.realise(text, chosen), chosen)
        own = Database.of(Registers.of(natural, habits.usual), codebook, config).registers()
        add("its own registers", natural, habits.realise(natural.utterance, own), own)
    return scores
