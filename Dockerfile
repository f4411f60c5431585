# The full image has the compilers that SQLite's binding needs where no prebuilt one fits.
FROM node:24-bookworm AS build
WORKDIR /source
ENV NEXT_TELEMETRY_DISABLED=1 JOBS=max
COPY package.json package-lock.json .npmrc ./
RUN npm ci --include=dev --ignore-scripts --no-audit --no-fund && npm rebuild better-sqlite3 esbuild
COPY . .
RUN npm run build

FROM node:24-bookworm-slim
WORKDIR /app
COPY --from=build /source/bin bin
COPY --from=build /source/LICENSE LICENSE
COPY --from=build /source/.next/standalone .next/standalone
# An upload to a Space has no file modes, a checkout on Windows may have CRLF, and a strict umask hides files.
RUN sed -i 's/\r$//' /app/bin/tephra.mjs && chmod 755 /app/bin/tephra.mjs \
  && find /app ! -type l ! -perm -o=r -exec chmod a+rX {} + \
  && ln -s /app/bin/tephra.mjs /usr/local/bin/tephra && install -d -o 1000 -g 1000 /data
# No VOLUME: an anonymous one would pass for lasting storage, and hide the warning that there is none.
ENV TEPHRA_DATA=/data TEPHRA_STORAGE=auto TEPHRA_HOST=0.0.0.0 PORT=7860
# A bucket's mount is slow, so the mirror keeps many calls waiting on it at once.
ENV UV_THREADPOOL_SIZE=32
USER 1000:1000
EXPOSE 7860
HEALTHCHECK --interval=30s --timeout=10s --start-period=10m \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/api/health`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
CMD ["tephra", "serve"]
