replicas: 1
runtime:
  # Billing moved first.
  version: "2.5.0"
