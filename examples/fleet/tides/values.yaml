replicas: 1
runtime: { version: "2.4.1" }
