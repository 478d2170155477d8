packages:
  - packages/*
  - examples

allowBuilds:
  esbuild: true
  sqlite3: true
  msgpackr-extract: false
  prisma: false
  "@prisma/engines": false

# What the tests and checks need. An install from git fetches every devDependency of package.json, so that list holds
# only what the build needs, and pnpm adds these to it. After a change here, run `npx pnpm install`.
packageExtensions:
  proviso:
    dependencies:
      "@ai-sdk/anthropic": ^4.0.119
      "@biomejs/biome": ~2.6.11
      "@keyv/redis": ^5.0.0
      "@modelcontextprotocol/client": ^2.6.0
      "@modelcontextprotocol/sdk": ^1.32.2
      "@modelcontextprotocol/server": ^2.6.0
      "@modelcontextprotocol/server-everything": 2026.8.31
      "@modelcontextprotocol/server-filesystem": 2026.8.31
      "@nestjs/common": ^11.0.0
      "@nestjs/mapped-types": ^2.1.0
      "@opentelemetry/api": ~1.9.0
      "@opentelemetry/sdk-trace-node": ^2.12.0
      "@prisma/client": ^7.0.0
      "@types/pg": ^8.23.1
      "@valibot/to-json-schema": ^1.8.1
      ai: ^7.1.5
      arktype: ^2.0.0
      bullmq: ^6.7.0
      class-transformer: ^0.5.1
      class-validator: ^0.15.1
      drizzle-orm: ">=0.44.0 <1"
      dependency-cruiser: ^17.0.0
      fast-check: ^4.11.0
      ioredis: ^5.0.0
      kysely: ^0.28.0
      mongoose: ^8.0.0
      openai: ^6.49.0
      pg: ^8.23.1
      playwright-core: ^1.66.0
      pnpm: 10.34.10
      prisma: ^7.0.0
      quickjs-emscripten: ^0.32.0
      rxjs: ^7.8.0
      sql.js: ^1.13.0
      turbo: ~2.11.14
      typeorm: ~0.3.28
      valibot: ^1.0.0
      vite: ~7.3.0
      vitest: ~4.1.0
      zod: ^4.6.7
