# The harbour office's services.
name: harbour
region: eu-north-1
limits:
  requests: 1200 # a minute, for each client
  budget: 1250.50
services:
  - name: berths
    image: registry.example/berths:2.4.1
    port: 8080 # behind the proxy
    replicas: 3
    public: true
    tags: [api, booking]
  - name: tides
    image: registry.example/tides:1.0.9
    port: 8081
    replicas: 1
    public: true
    tags: [api]
  # It may only run once: it holds the ledger's lock.
  - name: invoices
    image: registry.example/invoices:5.2.0
    port: 9000
    replicas: 1
    public: false
    tags: [billing, cron]
owner:
  team: Quay 4
  id: 17293822569102704641
  pager: null
