package org.mcptt.server.admin.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.mcptt.server.admin.AdminControls;

/** Checks that {@code openapi.yaml} matches the routes that the server has. */
class OpenApiTest {
    @Test
    void theDescriptionHasExactlyTheRoutesAndTheirParameters() throws IOException {
        JsonNode description = new com.fasterxml.jackson.dataformat.yaml.YAMLMapper()
                .readTree(AdminApi.class.getResource("openapi.yaml").openStream());
        Map<String, Set<String>> described = new HashMap<>();
        description
                .get("paths")
                .properties()
                .forEach(path -> path.getValue()
                        .propertyStream()
                        .filter(method -> !method.getKey().equals("parameters"))
                        .forEach(method -> described.put(
                                method.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey(),
                                method.getValue()
                                        .path("parameters")
                                        .valueStream()
                                        .map(one -> one.has("$ref")
                                                ? description.at(
                                                        one.get("$ref").asText().substring(1))
                                                : one)
                                        .map(one -> one.get("name").asText())
                                        .collect(Collectors.toSet()))));
        AdminApi api = new AdminApi(
                "",
                new AdminControls(() -> Instant.EPOCH, null, null, null, null, null, null, null, null, null),
                null,
                null,
                null,
                null);
        assertThat(api.routes().stream()
                        .collect(Collectors.toMap(route -> route.method() + " " + route.path(), Route::parameters)))
                .isEqualTo(described);
        assertThat(description.findValuesAsText("$ref"))
                .allSatisfy(reference -> assertThat(
                                description.at(reference.substring(1)).isObject())
                        .as(reference)
                        .isTrue());
    }
}
