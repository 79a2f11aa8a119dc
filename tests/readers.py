"""The toolkits' own readers. This runs in their environment, without inritsu, and prints what they found as JSON.

usage: python readers.py FUNCTION [ARGUMENT]...
"""

import json
import sys
from contextlib import redirect_stdout


def piper(*words):
    """Parse Piper's command line as its trainer does, and go through the batches of its data module."""
    from piper.train.__main__ import VitsLightningCLI
    from piper.train.vits.dataset import VitsDataModule
    from piper.train.vits.lightning import VitsModel

    del sys.argv[1:]
    data = VitsLightningCLI(VitsModel, VitsDataModule, args=[*words, "--data.num_workers=0"], run=False).datamodule
    data.prepare_data()
    data.setup("fit")
    utterances = [one for part in (data.train_dataset, data.val_dataset, data.test_dataset) for one in part]
    speakers = {i: name for name, i in data.piper_config.speaker_id_map.items()}
    symbols = {ids[0]: symbol for symbol, ids in data.piper_config.phoneme_id_map.items()}
    return {
        "batches": [len(list(loader)) for loader in (data.train_dataloader(), data.val_dataloader())],
        "clips": {
            one.text: {
                "speaker": None if one.speaker_id is None else speakers[int(one.speaker_id)],
                "samples": one.audio_norm.shape[-1],
                "phonemes": "".join(symbols[i] for i in one.phoneme_ids.tolist() if i),
            }
            for one in utterances
        },
    }


def piper_symbols():
    from piper.phoneme_ids import DEFAULT_PHONEME_ID_MAP
    from piper.phonemize_japanese import OPENJTALK_TO_IPA

    return {"ids": {symbol: ids[0] for symbol, ids in DEFAULT_PHONEME_ID_MAP.items()}, "japanese": OPENJTALK_TO_IPA}


def piper_ids(voice, *texts):
    """The ids that Piper itself gives each text."""
    from piper.phoneme_ids import phonemes_to_ids
    from piper.phonemize_espeak import EspeakPhonemizer
    from piper.phonemize_japanese import JapanesePhonemizer

    if voice == "ja":
        return [phonemes_to_ids(*JapanesePhonemizer().phonemize(text)) for text in texts]
    return [phonemes_to_ids(*EspeakPhonemizer().phonemize(voice, text)) for text in texts]


def piper_pinyin_ids(*syllables):
    """The ids of each syllable as a sentence. Piper's model for reading characters is not needed for that."""
    from piper.phonemize_chinese import _split_initial_final_tone, phonemes_to_ids

    parts = map(_split_initial_final_tone, syllables)
    return [phonemes_to_ids([initial or "Ø", final, tone, "."]) for initial, final, tone in parts]


def lhotse_cuts(folder):
    import lhotse

    found = {}
    for name in ("train", "validation"):
        cuts = lhotse.load_manifest(f"{folder}/cuts_{name}.jsonl.gz").with_recording_path_prefix(folder)
        lhotse.validate(cuts, read_data=True)
        for cut in cuts:
            (one,) = cut.supervisions
            found[cut.id] = {
                "set": name,
                "speaker": one.speaker,
                "samples": cut.load_audio().shape[-1],
                "phones": [[item.symbol, item.start, item.end] for item in one.alignment["phone"]],
                "fit": one.fit,
            }
    return found


def lhotse_kaldi(folder, rate):
    import lhotse
    from lhotse.kaldi import load_kaldi_data_dir

    recordings, supervisions, _ = load_kaldi_data_dir(folder, int(rate))
    lhotse.validate_recordings_and_supervisions(recordings, supervisions, read_data=True)
    return {one.id: one.speaker for one in supervisions}


def huggingface(folder):
    import datasets

    return {
        row["id"]: {
            "set": name,
            "speaker": row["speaker"],
            "samples": len(row["audio"]["array"]),
            "phones": [[phone["phone"], phone["start"], phone["end"]] for phone in row["phones"]],
            "fit": row["fit"],
        }
        for name, split in datasets.load_dataset("audiofolder", data_dir=folder).items()
        for row in split
    }


if __name__ == "__main__":
    with redirect_stdout(sys.stderr):
        result = globals()[sys.argv[1]](*sys.argv[2:])
    print(json.dumps(result))
