# From the top of the project: docker build -f docker/Dockerfile -t snakepit .
# Add --target languages for the image that can build and run handed-in code.

FROM debian:12-slim AS build
WORKDIR /source
# The packages come first, so that a change to the source does not fetch them again.
COPY .ci/packages.sh .ci/
RUN bash -c 'source .ci/packages.sh && need_packages "${build_packages[@]}" dpkg-dev file'
COPY . .
RUN ./run --version \
 && cpack --config build/release/CPackConfig.cmake -B /package \
      -D 'CPACK_INSTALL_CMAKE_PROJECTS=build/release;snakepit;server;/' \
 && cmake --install build/release --component library --prefix /library

# The Python starter, for compose.yaml.
FROM debian:12-slim AS starter
RUN apt-get update \
 && apt-get install -y --no-install-recommends ca-certificates python3-websockets \
 && apt-get clean \
 && rm -rf /var/lib/apt/lists/*
COPY bots/starters/bot.py /bot/
USER 65534:65534
# As process 1, Python takes no notice of SIGTERM.
STOPSIGNAL SIGINT
ENTRYPOINT ["python3", "-u", "/bot/bot.py"]

# The queue between an arena and its workers, for compose.yaml.
FROM debian:12-slim AS nats
RUN apt-get update \
 && apt-get install -y --no-install-recommends nats-server \
 && apt-get clean \
 && rm -rf /var/lib/apt/lists/*
COPY server/package/nats.conf /etc/snakepit/
USER 65534:65534
EXPOSE 4222
# It needs no volume, since the arena puts back any job that it loses.
ENTRYPOINT ["/usr/sbin/nats-server", "-c", "/etc/snakepit/nats.conf", "--store_dir", "/tmp/jobs"]

FROM debian:12-slim AS server
COPY --from=build /package/*.deb /tmp/
RUN groupadd --gid 10001 snakepit \
 && useradd --uid 10001 --gid snakepit --home-dir /data --shell /usr/sbin/nologin snakepit \
 && install -d -o snakepit -g snakepit -m 0700 /data \
 && apt-get update \
 && apt-get install -y --no-install-recommends /tmp/*.deb \
 && apt-get clean \
 && rm -rf /var/lib/apt/lists/* /tmp/*.deb
ENV SNAKEPIT_HOST=0.0.0.0 SNAKEPIT_PORT=8080 SNAKEPIT_DATA=/data
USER 10001:10001
WORKDIR /data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=5s CMD ["snakepit", "health"]
STOPSIGNAL SIGTERM
ENTRYPOINT ["snakepit"]
CMD ["serve"]

FROM server AS languages
USER root
# Java's package fails without a folder for its manual, which the slim base may lack.
# The -dev packages are for C++ bots that use Snakepit's library.
RUN mkdir -p /usr/share/man/man1 \
 && apt-get update \
 && apt-get install -y --no-install-recommends \
      default-jdk-headless g++ gcc nodejs python3 python3-numpy \
      libboost-url1.81-dev libfmt-dev libssl-dev nlohmann-json3-dev \
 && apt-get clean \
 && rm -rf /var/lib/apt/lists/*
COPY --from=build /library/ /usr/
USER 10001:10001

# The last target is the default, so it is the small one.
FROM server AS arena
