package org.mcptt.server.admin.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLDecoder;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.mcptt.input.Durations;
import org.mcptt.input.Spelling;
import org.mcptt.server.admin.AdminException;
import org.mcptt.server.admin.HttpStatus;
import org.mcptt.sip.transport.Addresses;

/**
 * One HTTP request and its response. The methods that read the request throw an {@link AdminException} if it is
 * invalid.
 */
final class Exchange {
    private static final int MAX_BODY_BYTES = 16 * 1024;

    /** Writes a body of any length. */
    interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private final HttpExchange http;
    private final List<String> pathVariables;
    private final Map<String, String> query = new HashMap<>();

    /**
     * Parses the query string.
     * @param pathVariables the values of the path's variables, in order
     * @param accepted the query parameters that the route accepts
     */
    Exchange(HttpExchange http, List<String> pathVariables, Set<String> accepted) {
        this.http = http;
        this.pathVariables = pathVariables;
        for (String pair :
                Objects.toString(http.getRequestURI().getRawQuery(), "").split("&", -1)) {
            String[] parts = pair.split("=", 2);
            String name = URLDecoder.decode(parts[0], UTF_8);
            if (!name.isEmpty() && !accepted.contains(name)) {
                throw AdminException.badRequest(
                        accepted.isEmpty()
                                ? "this takes no parameters"
                                : Spelling.unknown("parameter", name, accepted));
            }
            query.put(
                    name,
                    parts.length < 2
                            ? "true"
                            : URLDecoder.decode(parts[1], UTF_8).strip());
        }
    }

    String pathVariable(int index) {
        return pathVariables.get(index);
    }

    String source() {
        return Addresses.text(http.getRemoteAddress());
    }

    Optional<String> text(String parameter) {
        return Optional.ofNullable(query.get(parameter)).filter(value -> !value.isEmpty());
    }

    String required(String parameter) {
        return text(parameter)
                .orElseThrow(() -> AdminException.badRequest("the parameter " + parameter + " is missing"));
    }

    <T> Optional<T> choice(String parameter, Map<String, T> choices) {
        return text(parameter)
                .map(value -> Optional.ofNullable(choices.get(value.toLowerCase(Locale.ROOT)))
                        .orElseThrow(() -> AdminException.badRequest(
                                Spelling.unknown(parameter, value, new TreeSet<>(choices.keySet())))));
    }

    Optional<Boolean> flag(String parameter) {
        return choice(parameter, Map.of("true", true, "false", false));
    }

    int number(String parameter, int min, int max, int defaultValue) {
        String digits = text(parameter).orElse(String.valueOf(defaultValue));
        if (!digits.matches("[0-9]{1,9}") || Integer.parseInt(digits) < min || Integer.parseInt(digits) > max) {
            throw AdminException.badRequest(parameter + " is not a whole number from " + min + " to " + max);
        }
        return Integer.parseInt(digits);
    }

    /** Reads a parameter that is a timestamp, a date in UTC, or a duration before {@code now}. */
    Optional<Instant> time(String parameter, Instant now) {
        return text(parameter).map(value -> {
            try {
                if (value.matches("[0-9]{1,5}d")) {
                    return now.minus(Duration.ofDays(Long.parseLong(value.replace("d", ""))));
                }
                if (value.matches("\\d{4}-.*")) {
                    return OffsetDateTime.parse(value.length() == 10 ? value + "T00:00Z" : value.replace(' ', '+'))
                            .toInstant();
                }
                return now.minus(Durations.parse(value));
            } catch (DateTimeException | IllegalArgumentException e) {
                throw AdminException.badRequest(parameter
                        + " is not a time such as 2026-01-31T08:00:00Z, a date, or a duration such as 2h or 7d");
            }
        });
    }

    /** Reads the body as a JSON object with string values and only these keys. Null and blank values are left out. */
    Map<String, String> object(Set<String> keys) throws IOException {
        byte[] body = http.getRequestBody().readNBytes(MAX_BODY_BYTES + 1);
        if (body.length > MAX_BODY_BYTES) {
            throw new AdminException(
                    HttpStatus.CONTENT_TOO_LARGE, "the body is longer than " + MAX_BODY_BYTES + " bytes");
        }
        com.fasterxml.jackson.databind.JsonNode object;
        try {
            object = Json.MAPPER.readTree(body);
        } catch (IOException e) {
            throw AdminException.badRequest("the body is not JSON");
        }
        if (!object.isObject()) {
            throw AdminException.badRequest("the body is not a JSON object");
        }
        Map<String, String> values = new HashMap<>();
        for (var entry : object.properties()) {
            if (!keys.contains(entry.getKey())) {
                throw AdminException.badRequest(Spelling.unknown("key", entry.getKey(), keys));
            }
            if (!entry.getValue().isTextual() && !entry.getValue().isNull()) {
                throw AdminException.badRequest(entry.getKey() + " is not a string");
            }
            values.put(entry.getKey(), entry.getValue().asText("").strip());
        }
        values.values().removeIf(String::isEmpty);
        return values;
    }

    void json(Object value) throws IOException {
        json(http, HttpStatus.OK, value);
    }

    void json(HttpStatus status, Object value) throws IOException {
        json(http, status, value);
    }

    static void json(HttpExchange http, HttpStatus status, Object value) throws IOException {
        send(http, status, "application/json", (Json.MAPPER.writeValueAsString(value) + "\n").getBytes(UTF_8));
    }

    void done(String message) throws IOException {
        json(Map.of("message", message));
    }

    void send(String type, byte[] body) throws IOException {
        send(http, HttpStatus.OK, type, body);
    }

    void attach(String fileName) {
        http.getResponseHeaders().set("Content-Disposition", "attachment; filename=\"" + fileName + "\"");
    }

    /**
     * Streams a response. If writing fails part-way, the connection is closed, so that the client cannot mistake a
     * truncated body for a complete one.
     */
    void stream(String type, Content content) throws IOException {
        if (begin(http, HttpStatus.OK, type, 0)) {
            OutputStream out = new BufferedOutputStream(http.getResponseBody());
            content.writeTo(out);
            out.flush();
        }
    }

    private static void send(HttpExchange http, HttpStatus status, String type, byte[] body) throws IOException {
        if (begin(http, status, type, body.length)) {
            http.getResponseBody().write(body);
        }
    }

    private static boolean begin(HttpExchange http, HttpStatus status, String type, long length) throws IOException {
        boolean withBody = !http.getRequestMethod().equals("HEAD");
        http.getResponseHeaders().set("Content-Type", type);
        http.sendResponseHeaders(status.code(), withBody ? length : -1);
        return withBody;
    }
}
