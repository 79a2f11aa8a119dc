"""Speech recognition with Whisper, for recordings that have no transcript. It needs the `asr` extra."""
