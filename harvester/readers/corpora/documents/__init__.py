"""What people write and publish: PDF, office documents, books, mail and subtitles."""
