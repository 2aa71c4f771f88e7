"""The findings as users ask for them: exports, status and explanations."""
