openapi: 3.0.3
info:
  title: MCPTT server administration
  version: "1"
  description: >-
    With admin.token, everything but /health, /ready and the console's own files needs it as a bearer token.
    Times are ISO 8601 in UTC. A text that does not apply is empty. Wherever a user or an alias is asked for,
    the part before the @ is enough if only one has it.
security: [{}, {token: []}]
paths:
  /health:
    get:
      summary: Whether the server can do all of its work
      security: []
      responses:
        "200": {$ref: "#/components/responses/Health"}
        "503": {$ref: "#/components/responses/Health"}
  /ready:
    get:
      summary: Whether it takes new calls
      security: []
      responses:
        "200": {$ref: "#/components/responses/Health"}
        "503": {$ref: "#/components/responses/Health"}
  /metrics:
    get:
      summary: Metrics for Prometheus
      responses:
        "200": {description: The text format, content: {text/plain: {}}}
  /api:
    get:
      summary: This description
      responses:
        "200": {description: OpenAPI, content: {application/json: {}}}
  /api/openapi.json:
    get:
      summary: This description
      responses:
        "200": {description: OpenAPI, content: {application/json: {}}}
  /api/status:
    get:
      summary: What the server holds, and has counted since it started
      responses:
        "200": {description: The status, content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}}
  /api/cluster:
    get:
      summary: The members of the cluster, as this one sees them
      responses:
        "200": {description: The cluster, content: {application/json: {schema: {$ref: "#/components/schemas/Cluster"}}}}
  /api/users:
    get:
      summary: Users and their devices, by MCPTT ID
      parameters:
        - {name: q, in: query, description: "Part of an MCPTT ID, a name or a public identity", schema: {type: string}}
        - {name: registered, in: query, schema: {type: boolean}}
        - {name: offset, in: query, schema: {type: integer, default: 0}}
        - $ref: "#/components/parameters/limit"
      responses:
        "200": {description: One page, content: {application/json: {schema: {$ref: "#/components/schemas/Users"}}}}
        4XX: {$ref: "#/components/responses/Error"}
  /api/users/{user}:
    parameters: [{$ref: "#/components/parameters/user"}]
    get:
      summary: One user
      responses:
        "200": {$ref: "#/components/responses/User"}
        4XX: {$ref: "#/components/responses/Error"}
  /api/users/{user}/devices/{device}:
    parameters:
      - $ref: "#/components/parameters/user"
      - {name: device, in: path, required: true, description: "A client ID or a public identity", schema: {type: string}}
    delete:
      summary: Sign a device off, and end its calls
      responses:
        "200": {$ref: "#/components/responses/User"}
        4XX: {$ref: "#/components/responses/Error"}
  /api/users/{user}/forwarding:
    parameters: [{$ref: "#/components/parameters/user"}]
    put:
      summary: Set the user's forwarding; a case that is left out is cleared
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Forwarding"}}}}
      responses:
        "200": {$ref: "#/components/responses/User"}
        4XX: {$ref: "#/components/responses/Error"}
    delete:
      summary: Go back to the forwarding of the users file
      responses:
        "200": {$ref: "#/components/responses/User"}
        4XX: {$ref: "#/components/responses/Error"}
  /api/aliases:
    get:
      summary: Functional aliases and their holders
      responses:
        "200": {description: All, content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Alias"}}}}}
  /api/calls:
    get:
      summary: Calls in progress on all members, emergencies first and then the newest
      parameters: [{$ref: "#/components/parameters/limit"}]
      responses:
        "200": {description: The calls, content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Call"}}}}}
  /api/calls/{call}:
    parameters: [{$ref: "#/components/parameters/call"}]
    get:
      summary: One call, in progress or on record
      responses:
        "200": {description: The call, content: {application/json: {schema: {$ref: "#/components/schemas/Call"}}}}
        4XX: {$ref: "#/components/responses/Error"}
    delete:
      summary: End a call
      responses:
        "200": {$ref: "#/components/responses/Done"}
        4XX: {$ref: "#/components/responses/Error"}
  /api/calls/{call}/trace:
    parameters: [{$ref: "#/components/parameters/call"}]
    get:
      summary: The SIP and floor messages of a recent call, on all its legs
      responses:
        "200": {description: "The trace, which is empty for a call that is too old", content: {application/json: {schema: {$ref: "#/components/schemas/Trace"}}}}
        4XX: {$ref: "#/components/responses/Error"}
  /api/calls/{call}/pcap:
    parameters: [{$ref: "#/components/parameters/call"}]
    get:
      summary: The same, for Wireshark
      responses:
        "200": {description: A capture, content: {application/vnd.tcpdump.pcap: {}}}
        4XX: {$ref: "#/components/responses/Error"}
  /api/records:
    get:
      summary: Call records, the last to end first
      parameters:
        - {name: q, in: query, description: "Part of a party, an alias, the reason, the call's id or a Call-ID", schema: {type: string}}
        - {name: user, in: query, description: "The caller or the callee", schema: {type: string}}
        - {name: outcome, in: query, schema: {$ref: "#/components/schemas/Outcome"}}
        - {name: emergency, in: query, schema: {type: boolean}}
        - {name: since, in: query, description: "A time, a date, or a duration before now such as 2h", schema: {type: string}}
        - {name: until, in: query, schema: {type: string}}
        - {name: before, in: query, description: "For the next page: the id of the last call of this one", schema: {type: string}}
        - {name: limit, in: query, description: "0 is all", schema: {type: integer, default: 100}}
        - {name: format, in: query, schema: {type: string, enum: [json, csv], default: json}}
      responses:
        "200":
          description: The records
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Call"}}}, text/csv: {}}
        4XX: {$ref: "#/components/responses/Error"}
  /api/why:
    get:
      summary: What would become of a call now; nothing is sent
      parameters:
        - {name: caller, in: query, required: true, schema: {type: string}}
        - {name: callee, in: query, required: true, schema: {type: string}}
        - {name: mode, in: query, schema: {type: string, enum: [auto, manual, force]}}
        - {name: emergency, in: query, schema: {type: boolean}}
      responses:
        "200": {description: The decision, content: {application/json: {schema: {$ref: "#/components/schemas/Why"}}}}
        4XX: {$ref: "#/components/responses/Error"}
  /api/reload:
    post:
      summary: Read the users again, all or nothing
      responses:
        "200": {$ref: "#/components/responses/Done"}
        4XX: {$ref: "#/components/responses/Error"}
  /api/drain:
    post:
      summary: Take no new calls, and end those in progress after the grace period
      responses:
        "200": {$ref: "#/components/responses/Done"}
    delete:
      summary: Take calls again, unless the server is stopping
      responses:
        "200": {$ref: "#/components/responses/Done"}
        4XX: {$ref: "#/components/responses/Error"}
  /api/backup:
    post:
      summary: A consistent copy of the store, made while the server runs
      responses:
        "200": {description: An SQLite file, content: {application/vnd.sqlite3: {}}}
components:
  securitySchemes:
    token: {type: http, scheme: bearer}
  parameters:
    user: {name: user, in: path, required: true, schema: {type: string}}
    call: {name: call, in: path, required: true, description: "As in the log", schema: {type: string}}
    limit: {name: limit, in: query, schema: {type: integer, default: 100, minimum: 1, maximum: 10000}}
  responses:
    Health: {description: "The state; /api/status says what is wrong", content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}}
    User: {description: The user as of now, content: {application/json: {schema: {$ref: "#/components/schemas/User"}}}}
    Done: {description: What was done, content: {application/json: {schema: {type: object, properties: {message: {type: string}}}}}}
    Error: {description: Why not, content: {application/json: {schema: {type: object, properties: {error: {type: string}}}}}}
  schemas:
    Texts: {type: array, items: {type: string}}
    Outcome: {type: string, enum: [refused, redirected, rejected, unanswered, cancelled, ended, failed]}
    Health:
      type: object
      properties:
        status: {type: string, enum: [ok, failing, ready, draining]}
    Status:
      type: object
      properties:
        version: {type: string}
        domain: {type: string}
        started: {type: string, format: date-time}
        draining: {type: boolean}
        tracing: {type: boolean}
        problems: {$ref: "#/components/schemas/Texts"}
        users: {type: integer}
        registeredUsers: {type: integer}
        calls: {type: integer}
        emergencies: {type: integer}
        busyUsers: {type: integer}
        sessions: {type: integer, description: Pre-established}
        dialogs: {type: integer}
        transactions: {type: integer}
        mediaPorts: {type: integer}
        outcomes: {type: object, description: Calls by outcome, additionalProperties: {type: integer}}
        messagesDropped: {type: integer}
        requestsShed: {type: integer, description: New requests refused with 503 for lack of time}
        packetsRelayed: {type: integer}
        packetsDropped: {type: integer}
    Users:
      type: object
      properties:
        total: {type: integer, description: How many match}
        users: {type: array, items: {$ref: "#/components/schemas/User"}}
    User:
      type: object
      properties:
        id: {type: string}
        name: {type: string}
        publicIdentities: {$ref: "#/components/schemas/Texts"}
        rights: {$ref: "#/components/schemas/Texts"}
        mayCall: {$ref: "#/components/schemas/Texts"}
        mayBeCalledBy: {$ref: "#/components/schemas/Texts"}
        aliases: {$ref: "#/components/schemas/Texts"}
        calls: {$ref: "#/components/schemas/Texts"}
        forwarding: {$ref: "#/components/schemas/Forwarding"}
        devices: {type: array, items: {$ref: "#/components/schemas/Device"}}
    Device:
      type: object
      properties:
        id: {type: string, description: "The client ID, or the public identity if it gave none"}
        publicIdentity: {type: string}
        contact: {type: string}
        answerMode: {type: string, enum: ["", automatic, manual]}
        called: {type: boolean, description: Whether calls go to this one}
        since: {type: string, format: date-time}
        expires: {type: string, format: date-time}
    Forwarding:
      type: object
      properties:
        always: {type: string}
        notReachable: {type: string}
        noAnswer: {type: string}
        noAnswerAfter: {type: string, example: 20s}
    Alias:
      type: object
      properties:
        id: {type: string}
        maxHolders: {type: integer}
        holders: {$ref: "#/components/schemas/Texts"}
    Cluster:
      type: object
      properties:
        members:
          type: array
          description: This one first. Empty without a cluster
          items:
            type: object
            properties:
              id: {type: string, description: Its cluster.listen}
              state: {type: string, enum: [starting, serving, draining, missing]}
              version: {type: string}
              users: {type: string, description: A digest of its users and aliases}
              calls: {type: integer}
              emergencies: {type: integer}
        takenOver: {type: integer, description: Calls that came to this member from others}
        handedOver: {type: integer, description: Calls that it gave to others in a drain}
        lost: {type: integer, description: Calls that it let go after a pause or a partition}
        problems: {$ref: "#/components/schemas/Texts"}
    Call:
      type: object
      properties:
        id: {type: string}
        member: {type: string, description: "In a cluster, and while in progress: the member that has it"}
        state: {type: string, enum: [ringing, connected, over]}
        caller: {type: string}
        callee: {type: string}
        emergency: {type: boolean, description: "In progress: whether it is one now. On record: whether it ever was"}
        services: {type: object, description: "As in the log: caller-alias, callee-alias, forwarded-by, icid and so on", additionalProperties: {type: string}}
        askedMode: {type: string, enum: ["", auto, manual, force]}
        mode: {type: string, enum: ["", automatic, manual, forced, forced-manual]}
        modeReason: {type: string}
        outcome: {type: string, description: "An Outcome, or empty while in progress"}
        status: {type: string, description: "What a caller who was never answered got, as in 403/159"}
        reason: {type: string}
        started: {type: string, format: date-time}
        answered: {type: string, format: date-time, nullable: true}
        ended: {type: string, format: date-time, nullable: true}
        floorControl: {type: boolean}
        floorHolder: {type: string, description: An MCPTT ID}
        floorTurns: {type: integer}
        fromCaller: {$ref: "#/components/schemas/Stream"}
        fromCallee: {$ref: "#/components/schemas/Stream"}
        legs: {type: array, description: The caller's first, items: {$ref: "#/components/schemas/Leg"}}
    Stream:
      type: object
      properties:
        packets: {type: integer, description: RTP packets relayed}
        lost: {type: integer, description: On the way to the server}
        jitterMs: {type: number}
    Leg:
      type: object
      properties:
        party: {type: string, description: An MCPTT ID}
        callId: {type: string}
    Trace:
      type: object
      properties:
        parties: {description: "One lane for each, the caller's first", allOf: [{$ref: "#/components/schemas/Texts"}]}
        messages: {type: array, items: {$ref: "#/components/schemas/Message"}}
    Message:
      type: object
      properties:
        time: {type: string, format: date-time}
        party: {type: integer, description: An index into parties}
        sent: {type: boolean, description: "By the server; otherwise received by it"}
        protocol: {type: string, enum: [sip, floor]}
        label: {type: string, example: 180 Ringing}
        from: {type: string, example: "127.0.0.1:5060"}
        to: {type: string}
        text: {type: string}
    Why:
      type: object
      properties:
        caller: {type: string}
        callee: {type: string}
        checks: {type: array, description: In the order in which they ran, items: {$ref: "#/components/schemas/Finding"}}
        allowed: {type: boolean}
        status: {type: string, description: "If it is not, as in 403/159"}
        reason: {type: string}
        invited: {type: string, description: "Who would get the call, after any forwarding by the server"}
        device: {type: string}
        mode: {type: string}
        modeReason: {type: string}
    Finding:
      type: object
      properties:
        check: {type: string}
        result: {type: string, enum: [passed, waived, failed]}
