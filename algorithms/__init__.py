"""One Processing algorithm a file. The provider finds them by scanning this folder."""
