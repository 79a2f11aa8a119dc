"""Written forms: the spans of a text that are not plain words, and the ways to say each span.

The rules here find numbers, money, measures, times, dates, ranges, addresses, abbreviations and marks in any language.
A language's `Wording` supplies the words. Several ways are offered, the likeliest first, and the audio chooses.
"""
