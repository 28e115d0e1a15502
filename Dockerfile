FROM python:3.12-slim

ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1 PYTHONUNBUFFERED=1 PPS_DATA_DIR=/home/pps/data

COPY requirements.txt /src/
RUN pip install -r /src/requirements.txt
COPY . /src
RUN pip install --no-deps /src && useradd --create-home --uid 10001 pps

USER pps
WORKDIR /home/pps
EXPOSE 8000
CMD ["pps", "serve", "--host", "0.0.0.0"]
