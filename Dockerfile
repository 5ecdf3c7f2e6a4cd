FROM golang:1.26-bookworm AS source
WORKDIR /src
COPY scripts/setup.sh scripts/
RUN scripts/setup.sh solvers build && rm -rf /var/lib/apt/lists/*
COPY go.mod go.sum ./
RUN go mod download

# The tests, with every solver and tool that they can use.
FROM source AS test
RUN scripts/setup.sh programs && rm -rf /var/lib/apt/lists/* \
    && useradd --create-home --uid 1000 planner && chown planner /src
USER 1000
COPY --chown=planner . .
RUN scripts/setup.sh highs python
# A container denies the namespaces that Chromium's sandbox needs. It opens only the tests' own pages.
ENV CI=true CHROMIUM_NO_SANDBOX=1
CMD ["go", "test", "./..."]

FROM source AS release
ARG VERSION=devel
COPY . .
RUN VERSION="$VERSION" scripts/dist.sh "linux/$(go env GOARCH)" \
    && mkdir /opt/spanplan && tar -xzf dist/*.tar.gz --strip-components 1 -C /opt/spanplan

# The program with HiGHS and lp_solve. It needs glibc, so the base cannot be empty.
FROM debian:bookworm-slim AS spanplan
COPY scripts/setup.sh /opt/setup/
RUN /opt/setup/setup.sh solvers && rm -rf /var/lib/apt/lists/* \
    && useradd --create-home --uid 1000 planner && install -d -o planner /data
COPY --from=release /opt/spanplan /opt/spanplan
ENV PATH=/opt/spanplan:$PATH
USER 1000
WORKDIR /data
ENTRYPOINT ["spanplan"]
CMD ["--help"]
