"""The largest input that is accepted. Each is far above any real network."""

MAX_FILE_BYTES = 32 * 2**20
MAX_ELEMENTS = 100_000
MAX_NESTING = 64
MAX_CONTAINERS = 1_000
MAX_ERLANG_STAGES = 1_000
MAX_COORDINATE = 1e7
