# Copy this to .github/workflows/memprove.yml. It expects memprove as a submodule in tools/memprove.
# To take it from a repository instead, write `uses: OWNER/REPOSITORY/integrations/github@COMMIT`.
name: memprove
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
  security-events: write
jobs:
  memprove:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - run: apt-get update && apt-get install -y ca-certificates git cmake build-essential
      - uses: actions/checkout@v4
        with:
          submodules: true
      - run: cmake -B build -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
      - uses: ./tools/memprove/integrations/github
        with:
          project: build
          options: |
            --timeout=30
