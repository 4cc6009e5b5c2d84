// YAML and TOML in the shapes that grow large: an OpenAPI description, Kubernetes documents, a values file, a lock file.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { stringify } from 'yaml'
import { packagePath } from './packages.js'

const FOLDER = fileURLToPath(new URL('data/', import.meta.url))

function kept(name, makeText) {
  mkdirSync(FOLDER, { recursive: true })
  if (!existsSync(FOLDER + name)) writeFileSync(FOLDER + name, makeText())
  return FOLDER + name
}

function repeated(name, kilobytes, part) {
  return kept(`${kilobytes}kb-${name}`, () => {
    const parts = []
    for (let size = 0; size < kilobytes * 1000; size += parts.at(-1).length) parts.push(part(parts.length))
    return parts.join('')
  })
}

/** GitHub's description of its API, about 10 MB. More copies stand under keys of their own. */
export function openApiFile(copies = 1) {
  const one = kept('openapi.yaml', () => {
    const json = readFileSync(packagePath('@octokit/openapi', 'generated/api.github.com.json'), 'utf8')
    return stringify(JSON.parse(json), { indentSeq: false })
  })
  if (copies === 1) return one
  return kept(`openapi-${copies}.yaml`, () => {
    const text = readFileSync(one, 'utf8')
    const indented = text.replace(/^(?=.)/gm, ' ')
    return text + Array.from({ length: copies - 1 }, (_, copy) => `copy${copy}:\n${indented}`).join('')
  })
}

export const manifestsFile = (kilobytes) =>
  repeated(
    'manifests.yaml',
    kilobytes,
    (n) => `---
# Source: shop/templates/deployment.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: service-${n}
  namespace: team-${n % 40}
  creationTimestamp: "2031-03-09T07:32:00Z"
  annotations:
    deployment.kubernetes.io/revision: "${n % 17}"
    kubectl.kubernetes.io/last-applied-configuration: |
      {"apiVersion":"apps/v1","kind":"Deployment","metadata":{"name":"service-${n}"},"spec":{"replicas":2}}
  labels:
    app.kubernetes.io/name: service-${n}
    app.kubernetes.io/managed-by: Helm
spec:
  replicas: ${1 + (n % 5)}
  selector:
    matchLabels:
      app: service-${n}
  template:
    spec:
      containers:
      - name: main
        image: registry.example/shop/service:1.${n % 90}.0
        args: ["--port", "8080"]
        env:
        - name: LOG_LEVEL
          value: info
        - name: TOKEN
          valueFrom:
            secretKeyRef:
              name: service-${n}
              key: token
        ports:
        - containerPort: 8080
          protocol: TCP
        resources:
          limits:
            cpu: 500m
            memory: 512Mi
      securityContext: {}
`,
  )

export const valuesFile = (kilobytes) =>
  repeated(
    'values.yaml',
    kilobytes,
    (n) => `## @section Component ${n}
## These values are passed to the component's chart. See its manual for all that it takes.
##
defaults${n}: &defaults${n}
  ## @param pullPolicy When the image is pulled: Always, IfNotPresent or Never
  ##
  pullPolicy: IfNotPresent
component${n}:
  <<: *defaults${n}
  ## @param replicas The number of pods. Leave it at one unless the store is shared,
  ## since each pod would otherwise have data of its own.
  ##
  replicas: 1
  ## @param password The administrator's password. One is made up if this is empty.
  ##
  password: !secret component${n}
  ## @param resources Requests and limits, which are best set by whoever installs the chart.
  ## Example:
  ## resources:
  ##   limits:
  ##     cpu: 100m
  ##
  resources: {}
  hosts: ["a.example", 'b.example'] # both must resolve
  ## @param script What runs before the start
  ##
  script: |
    #!/bin/sh
    until nc -z db 5432; do
    \tsleep 1
    done

`,
  )

export const lockFile = (kilobytes) =>
  repeated(
    'lock.toml',
    kilobytes,
    (n) => `# Locked for the workspace's member ${n % 12}.
[[package]]
name = "crate-${n}"
version = "1.${n % 30}.${n % 7}"
source = "registry+https://registry.example/index"
checksum = "${(n * 2654435761).toString(16).padStart(16, '0').repeat(4)}"
wheels = [{ url = "https://files.example/crate-${n}.whl", size = ${n * 37} }]
dependencies = [
 "crate-${n >> 1}",
 "crate-${n >> 2}", # optional
 "crate-${n >> 3}",
]

`,
  )
