"""Recognising speech whose text is known, to calibrate the fit on some speakers and to measure on others."""
