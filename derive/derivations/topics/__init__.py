"""Each public module here defines the `CHAPTER` of the topic whose name it bears."""
