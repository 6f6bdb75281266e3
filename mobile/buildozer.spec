# `make apk` copies this file, the two packages, the sample cases and main.py into build/android and runs
# buildozer there. A variable such as APP_ANDROID_ARCHS overrides a setting, but only one that stands here.
[app]
title = fluecheck
package.name = site
package.domain = org.fluecheck
source.dir = .
source.include_exts = py,toml
version.regex = __version__ = "(.*)"
version.filename = %(source.dir)s/shared_core/base/version.py

# python-for-android follows dependencies only if all have wheels for Android, so all are listed.
# The Python is that of its recipes, and the two must be the same.
# pydantic 2.12.3 is the release that fits the recipe's pydantic-core.
requirements = python3==3.14.2,hostpython3==3.14.2,sqlite3,kivy,filetype,pyjnius,android,numpy,scipy,pillow==11.3.0,pydantic==2.12.3,pydantic-core==2.41.4,annotated-types,typing-extensions,typing-inspection,tomlkit,fpdf2,fonttools,pypdf,fontpkg,fontpkg-noto-sans

orientation = portrait,landscape,portrait-reverse,landscape-reverse
fullscreen = 0

# No INTERNET. Android 9 and earlier need the one permission to let the camera app store a photo.
android.permissions = (name=android.permission.WRITE_EXTERNAL_STORAGE;maxSdkVersion=28)
android.api = 35

# Jobs hold addresses, photos and signatures, which must not go to the cloud.
android.allow_backup = False

# SDL hears Back as a key, which predictive back would keep from it.
android.extra_manifest_application_arguments = mobile/android/manifest-attributes.spec

# What the recipe of scipy demands.
android.minapi = 24
android.ndk_api = 24
android.ndk = 28c
android.archs = arm64-v8a

# Whoever builds is asked. The workflow has no terminal, and overrides this.
android.accept_sdk_license = False

# Release 2026.05.09 with the later fix that links pydantic-core to Python. Buildozer must run on Python 3.14 for it.
p4a.branch = develop
p4a.commit = a608f593978c4a9df55626a89a43c7435a7ad08e

[buildozer]
log_level = 1
