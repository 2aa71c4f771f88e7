"""Polite and guarded HTTP."""
