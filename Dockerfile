FROM python:3.11-slim AS build
WORKDIR /src
COPY . .
RUN python -m venv /opt/webaffix \
    && /opt/webaffix/bin/pip install --no-cache-dir '.[cluster,parquet]' \
    && /opt/webaffix/bin/pip uninstall --yes pip setuptools

FROM python:3.11-slim
RUN useradd --uid 1000 --home-dir /data --no-create-home webaffix \
    && install --directory --owner webaffix /data /cache
COPY --from=build /opt/webaffix /opt/webaffix
COPY examples /config
ENV PATH=/opt/webaffix/bin:$PATH \
    WEBAFFIX_CACHE=/cache \
    WEBAFFIX_DB=/data/webaffix.db \
    WEBAFFIX_HOST=0.0.0.0 \
    WEBAFFIX_TOKEN_FILE=/data/token
USER 1000
WORKDIR /data
EXPOSE 8080
CMD ["webaffix", "serve", "--config", "/config/webaffix.toml"]
