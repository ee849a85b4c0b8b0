asyncapi: 3.0.0
info:
  title: StreamRisk
  version: 1.0.0
  description: |
    What the monitor reads from Kafka and writes to it. The topics have their default names here.
    Read with isolation.level=read_committed, drop repeated ids, and ignore fields that you do not know.
defaultContentType: application/json

servers:
  compose:
    host: 127.0.0.1:9092
    protocol: kafka
    description: The broker of docker-compose.yml.

channels:
  ticks:
    address: ticks
    messages:
      tick:
        payload:
          schemaFormat: application/schema+json;version=draft-07
          schema: { $ref: ./tick.schema.json }
        bindings:
          kafka:
            key: { type: string, description: "The symbol." }
  positions:
    address: positions
    messages:
      position:
        payload:
          schemaFormat: application/schema+json;version=draft-07
          schema: { $ref: ./position.schema.json }
        bindings:
          kafka:
            key: { type: string, description: "The book or, on a compacted topic, book|symbol. A record with no value closes what its key names." }
  corporateActions:
    address: corporate-actions
    messages:
      corporateAction:
        payload:
          schemaFormat: application/schema+json;version=draft-07
          schema: { $ref: ./corporate-action.schema.json }
        bindings:
          kafka:
            key: { type: string, description: "The symbol." }
  instruments:
    address: instruments
    messages:
      instrument:
        payload:
          schemaFormat: application/schema+json;version=draft-07
          schema: { $ref: ./instrument.schema.json }
        bindings:
          kafka:
            key: { type: string, description: "The instrument's name. A record with no value withdraws it." }
  forecasts:
    address: risk.forecasts
    messages:
      forecast:
        payload:
          schemaFormat: application/schema+json;version=draft-07
          schema: { $ref: ./forecast.schema.json }
        bindings:
          kafka:
            key: { type: string, description: "The book." }
  breaches:
    address: risk.breaches
    messages:
      breach:
        payload:
          schemaFormat: application/schema+json;version=draft-07
          schema: { $ref: ./breach.schema.json }
        bindings:
          kafka:
            key: { type: string, description: "The book, or the universe for an event that has no book." }
  models:
    address: risk.models
    messages:
      modelFit:
        payload:
          schemaFormat: application/schema+json;version=draft-07
          schema: { $ref: ./model-fit.schema.json }
        bindings:
          kafka:
            key: { type: string, description: "The universe and the symbol." }
  rejects:
    address: risk.rejects
    messages:
      reject:
        payload:
          schemaFormat: application/schema+json;version=draft-07
          schema: { $ref: ./reject.schema.json }
        bindings:
          kafka:
            key: { type: string, description: "As received." }

operations:
  receiveTicks:
    action: receive
    channel: { $ref: "#/channels/ticks" }
  receivePositions:
    action: receive
    channel: { $ref: "#/channels/positions" }
  receiveCorporateActions:
    action: receive
    channel: { $ref: "#/channels/corporateActions" }
  receiveInstruments:
    action: receive
    channel: { $ref: "#/channels/instruments" }
  sendForecasts:
    action: send
    channel: { $ref: "#/channels/forecasts" }
  sendBreaches:
    action: send
    channel: { $ref: "#/channels/breaches" }
  sendModels:
    action: send
    channel: { $ref: "#/channels/models" }
  sendRejects:
    action: send
    channel: { $ref: "#/channels/rejects" }
