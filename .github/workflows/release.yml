name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      matrix:
        include:
          # An older system in a container, so that the binary asks for an older C library.
          - { os: ubuntu-latest, container: "rust:1-bullseye", target: x86_64-unknown-linux-gnu, binary: leval }
          - { os: macos-latest, target: aarch64-apple-darwin, binary: leval }
          - { os: windows-latest, target: x86_64-pc-windows-msvc, binary: leval.exe }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    timeout-minutes: 30
    env:
      TARGET: ${{ matrix.target }}
      BINARY: ${{ matrix.binary }}
    steps:
      - uses: actions/checkout@v4
      - run: cargo build --release --locked --target "$TARGET"
      - name: Try the binary, and pack it
        run: |
          name="leval-$GITHUB_REF_NAME-$TARGET"
          mkdir "$name" archives
          cp "target/$TARGET/release/$BINARY" LICENSE README.md "$name"
          test "$("./$name/$BINARY" -e '(list-ref integers 17)')" = 18
          if [[ $BINARY == *.exe ]]; then 7z a "archives/$name.zip" "$name"; else tar czf "archives/$name.tar.gz" "$name"; fi
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: archives

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: archives
          merge-multiple: true
      - run: gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
      - run: gh release upload "$GITHUB_REF_NAME" archives/* --clobber
