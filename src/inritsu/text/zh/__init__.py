"""Mandarin text to pinyin."""
