x-program: &program
  build:
    context: .
    target: spanplan
  # So that files written here are yours: SPANPLAN_USER="$(id -u):$(id -g)"
  user: ${SPANPLAN_USER:-1000:1000}
  volumes:
    - .:/data
  network_mode: none

services:
  spanplan: *program

  bench:
    <<: *program
    entrypoint: [spanplan, bench]
    command: [run, smoke]

  test:
    build:
      context: .
      target: test
    environment:
      CHROMIUM_NO_SANDBOX: "1" # a container denies the namespaces that its sandbox needs
    shm_size: 512m # for Chromium
    platform: linux/amd64 # where the test solvers are known to install
