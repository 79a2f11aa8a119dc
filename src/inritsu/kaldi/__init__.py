"""Kaldi's conventions: tables, archives, data directories, configuration and jobs."""
