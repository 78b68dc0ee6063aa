FROM python:3.11-slim

# Numba keeps kernels for one kind of processor, and the image may run on another than the one that built it.
ENV NUMBA_CPU_NAME=generic NUMBA_CPU_FEATURES="" NUMBA_CACHE_DIR=/home/reader/kernels PATH=/opt/cht/bin:$PATH

COPY . /source
# Numba also checks each source file's time, of which an image keeps only whole seconds.
RUN python -m venv /opt/cht \
    && pip install --no-cache-dir /source \
    && find /opt/cht -path "*/chtcore/*.py" -exec touch --date=2026-01-01 {} + \
    && useradd --create-home reader

USER reader
WORKDIR /home/reader
RUN cht compile

EXPOSE 8501
# This is every address of the container only. `docker run --publish` decides who can reach it.
CMD ["cht", "--host", "0.0.0.0", "--no-browser"]
