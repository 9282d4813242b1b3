FROM python:3.11-slim-bookworm AS build
ENV PIP_NO_CACHE_DIR=1
WORKDIR /src
COPY . .
# Every dependency comes as a wheel, the PDF's Japanese font too, so no system package is needed.
RUN python -m venv /opt/limitline \
    && /opt/limitline/bin/pip install --constraint constraints.txt .

FROM python:3.11-slim-bookworm
RUN useradd --uid 10001 --user-group --no-create-home --home-dir /data limitline \
    && install --directory --owner 10001 --group 10001 --mode 700 /data
COPY --from=build /opt/limitline /opt/limitline
ENV PATH=/opt/limitline/bin:$PATH \
    LIMITLINE_DATA_DIR=/data \
    LIMITLINE_HOST=0.0.0.0 \
    LIMITLINE_PORT=8000
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000

# http.client heeds no proxy variable, and the certificate is not made out to 127.0.0.1.
HEALTHCHECK --interval=15s --timeout=10s --start-period=60s CMD ["python", "-c", "\
import http.client as http, os, ssl, sys; \
at = '127.0.0.1:' + os.environ['LIMITLINE_PORT']; \
tls = os.environ.get('LIMITLINE_TLS_CERT') and ssl._create_unverified_context(); \
link = http.HTTPSConnection(at, context=tls) if tls else http.HTTPConnection(at); \
link.request('GET', '/readyz'); \
sys.exit(link.getresponse().status != 200)"]

ENTRYPOINT ["limitline"]
CMD ["serve"]
