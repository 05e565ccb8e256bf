#!/bin/sh
# Builds the native part of Jazzer.js against the system's libFuzzer, once. Its own install script downloads a binary
# or LLVM from GitHub, and the binary in Jazzer.js 4 does not load on Debian 12.
set -eu
cd "$(dirname "$0")/.."
source=node_modules/@jazzer.js/fuzzer
[ -f $source/build/jazzerjs.node ] && exit
library=${LIBFUZZER:-$(ls /usr/lib/llvm-*/lib/clang/*/lib/linux/libclang_rt.fuzzer_no_main-$(uname -m).a 2>/dev/null | tail -n 1)}
if [ -z "$library" ]; then
  echo 'libFuzzer is missing: install libclang-rt-dev, or set LIBFUZZER to the path of libclang_rt.fuzzer_no_main' >&2
  exit 1
fi
mkdir -p $source/build
g++ -std=c++17 -O1 -shared -fPIC -DNAPI_VERSION=4 -Iaddon -Inode_modules/node-addon-api \
  -I"$(dirname "$(node -p process.execPath)")/../include/node" \
  $source/*.cpp $source/shared/*.cpp addon/stock-libfuzzer.cpp "$library" -o $source/build/jazzerjs.node
