FROM python:3.11-slim

RUN useradd --create-home --uid 1000 backhaul && install -d -o backhaul -m 700 /data
COPY requirements.txt /tmp/
RUN pip install --no-cache-dir -r /tmp/requirements.txt
COPY . /tmp/backhaul
RUN pip install --no-cache-dir --no-deps /tmp/backhaul && rm -r /tmp/backhaul

USER backhaul
WORKDIR /data
ENV BACKHAUL_DATA_DIR=/data NUMBA_CACHE_DIR=/home/backhaul/numba
# The compiled optimiser fits this processor. On another kind, the first start compiles it again.
RUN python -c "from optimizer.solver import warm_up; warm_up()"

VOLUME /data
EXPOSE 8000
ENTRYPOINT ["backhaul"]
CMD ["serve", "--host", "0.0.0.0"]
