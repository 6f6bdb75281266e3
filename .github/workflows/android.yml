# Builds the APK for tablets and one for the emulator, and runs the app's self-test in the second.
# Running it accepts the licences of the Android SDK. See docs/android.md.
name: Android

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  apk:
    name: APK for ${{ matrix.arch }}
    runs-on: ubuntu-24.04
    timeout-minutes: 300
    strategy:
      fail-fast: false
      matrix:
        arch: [arm64-v8a, x86_64]
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.14"
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: "17"

      - name: Make room for the NDK, the Fortran compiler and scipy
        run: sudo rm -rf /usr/share/dotnet /usr/local/.ghcup /opt/hostedtoolcache/CodeQL

      - name: Install the tools of the recipes
        run: |
          sudo apt-get update -qq
          sudo apt-get install -y -qq --no-install-recommends \
            autoconf automake autopoint build-essential cmake gettext git lbzip2 libffi-dev libltdl-dev \
            libncurses-dev libssl-dev libtool patch pkg-config unzip zip zlib1g-dev
          rustup default stable

      - name: Build
        shell: bash # With pipefail.
        env:
          APP_ANDROID_ARCHS: ${{ matrix.arch }}
          APP_ANDROID_ACCEPT_SDK_LICENSE: "True"
          BUILDOZER_LOG_LEVEL: "2"
          PYTHONFORANDROID_PREREQUISITES_INSTALL_INTERACTIVE: "0"
        run: make apk 2>&1 | tee build.log

      - name: Keep the APK
        uses: actions/upload-artifact@v7
        with:
          name: fluecheck-${{ matrix.arch }}
          path: build/android/bin/*.apk
          if-no-files-found: error

      - name: Keep the log of a failed build
        if: failure()
        uses: actions/upload-artifact@v7
        with:
          name: build-log-${{ matrix.arch }}
          path: build.log

  self-test:
    name: Self-test in an emulator
    needs: apk
    # Also if only the build for tablets failed.
    if: ${{ !cancelled() }}
    runs-on: ubuntu-24.04
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v8
        with:
          name: fluecheck-x86_64
          path: apk

      - name: Let the emulator use KVM
        run: |
          echo 'KERNEL=="kvm", GROUP="kvm", MODE="0666", OPTIONS+="static_node=kvm"' |
            sudo tee /etc/udev/rules.d/99-kvm4all.rules
          sudo udevadm control --reload-rules
          sudo udevadm trigger --name-match=kvm

      - name: Start the app and run its self-test
        uses: reactivecircus/android-emulator-runner@v2
        with:
          # The spec's android.api, from which on the app must keep clear of the system bars.
          api-level: 35
          arch: x86_64
          profile: Nexus 9
          ram-size: 4096M
          disk-size: 6G
          script: bash .ci/emulator apk/*.apk self-test

      - name: Keep the log and the screenshot
        if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with:
          name: self-test
          path: self-test
