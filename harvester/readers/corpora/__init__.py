"""Files that are streamed in flat memory, each as a run of pages: archives, tables, corpora and documents."""
