# docker compose up --detach                  the service, at http://localhost:8080
# docker compose exec webaffix cat token      the token that it made at its first start
# docs/operations.md describes the variables and the two profiles.

x-webaffix: &webaffix
  build: .
  init: true
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: json-file
    options: {max-size: 10m, max-file: "3"}

services:
  webaffix:
    <<: *webaffix
    ports: ["127.0.0.1:${PORT:-8080}:8080"]
    volumes:
      - data:/data
      - cache:/cache
      - ${CONFIG_DIR:-./examples}:/config:ro
    # Each is passed on from the shell or from .env, if it is set there.
    environment:
      - WEBAFFIX_ALLOWED_HOSTS
      - WEBAFFIX_CLUSTER
      - WEBAFFIX_CONFIRM_WITH
      - WEBAFFIX_CONTACT
      - WEBAFFIX_ENGINE_AUTH
      - WEBAFFIX_LOG_FORMAT
      - WEBAFFIX_TOKEN
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request as r; r.build_opener(r.ProxyHandler({})).open("http://127.0.0.1:8080/healthz")
      interval: 30s
      timeout: 10s
      start_period: 30s

  # WEBAFFIX_CONFIRM_WITH=searxng:http://searxng:8080 docker compose --profile searxng up
  searxng:
    profiles: [searxng]
    image: docker.io/searxng/searxng
    restart: unless-stopped
    volumes: ["./examples/searxng.yml:/etc/searxng/settings.yml:ro"]

  # WEBAFFIX_CLUSTER=tcp://scheduler:8786 docker compose --profile cluster up --scale worker=4
  # A scheduler runs any code that it is sent, so its port is never published.
  scheduler:
    <<: *webaffix
    profiles: [cluster]
    command: dask scheduler --port 8786 --no-dashboard

  worker:
    <<: *webaffix
    profiles: [cluster]
    command: dask worker tcp://scheduler:8786 --nthreads 2 --no-dashboard --local-directory /tmp
    depends_on: [scheduler]
    # A worker reads files at the same path as the service does.
    volumes:
      - cache:/cache
      - ${CONFIG_DIR:-./examples}:/config:ro

volumes:
  data:
  cache:
