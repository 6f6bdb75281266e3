# `make apk` copies this file, the two packages and main.py into build/android and runs buildozer there.
[app]
title = fluecheck
package.name = site
package.domain = org.fluecheck
source.dir = .
source.include_exts = py,toml
version.regex = __version__ = "(.*)"
version.filename = %(source.dir)s/shared_core/base/version.py

# python-for-android does not follow the dependencies of packages without a recipe, so all are listed.
# pydantic 2.12.3 is the release that fits the recipe's pydantic-core.
requirements = python3,sqlite3,kivy,filetype,pyjnius,android,numpy,scipy,pillow==11.3.0,pydantic==2.12.3,pydantic-core==2.41.4,annotated-types,typing-extensions,typing-inspection,tomlkit,fpdf2,fonttools,pypdf,fontpkg,fontpkg-noto-sans

orientation = portrait,landscape,portrait-reverse,landscape-reverse
fullscreen = 0

# No INTERNET. Android 9 and earlier need the one permission to let the camera app store a photo.
android.permissions = (name=android.permission.WRITE_EXTERNAL_STORAGE;maxSdkVersion=28)
android.api = 35

# What the recipe of scipy demands.
android.minapi = 24
android.ndk_api = 24
android.ndk = 28c
android.archs = arm64-v8a
p4a.branch = develop

[buildozer]
log_level = 1
