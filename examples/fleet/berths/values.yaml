# Bookings for the berths.
replicas: 3
runtime:
  version: "2.4.1" # keep in step with the other services
