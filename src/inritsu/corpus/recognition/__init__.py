"""Text for recordings that have none: the recogniser proposes, and the acoustic model decides."""
