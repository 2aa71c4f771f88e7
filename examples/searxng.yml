# Settings for the `searxng` profile of docker-compose.yml.

# A reply that names an unresponsive engine counts as partial, so a few do better than all.
use_default_settings:
  engines:
    keep_only: [brave, duckduckgo]

server:
  # It guards nothing while the port stays unpublished. Replace it before you publish it.
  secret_key: for-the-compose-network-only
  limiter: false

search:
  formats: [html, json]
