package org.mcptt.server.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mcptt.server.identity.registry.Binding;
import org.mcptt.server.identity.registry.PublishedSetting;
import org.mcptt.server.identity.registry.Registration;
import org.mcptt.server.identity.registry.RegistrationRecord;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Transport;

/**
 * Stores registrations, bindings and published settings by public identity. A flow's connection is not stored, because
 * it does not outlive the process.
 */
final class RegistrationTableMapper implements TableMapper<RegistrationRecord> {
    @Override
    public Map<String, RegistrationRecord> read(Sql sql) throws SQLException {
        Map<String, List<Registration>> registrations = new HashMap<>();
        Map<String, List<Binding>> bindings = new HashMap<>();
        Map<String, List<String>> associated = new HashMap<>();
        Set<String> regEvent = new HashSet<>();
        sql.query("SELECT * FROM registrations ORDER BY public_identity, position", row -> {
            String identity = row.getString("public_identity");
            registrations.computeIfAbsent(identity, key -> new ArrayList<>(1)).add(registration(row));
            associated.putIfAbsent(identity, row.getString("associated").lines().toList());
            if (row.getBoolean("reg_event")) {
                regEvent.add(identity);
            }
        });
        sql.query(
                "SELECT * FROM bindings ORDER BY public_identity, position",
                row -> bindings.computeIfAbsent(row.getString("public_identity"), key -> new ArrayList<>(1))
                        .add(binding(row)));
        Map<String, RegistrationRecord> all = new HashMap<>();
        registrations.forEach((identity, own) -> all.put(
                identity,
                new RegistrationRecord(
                        identity,
                        own,
                        bindings.getOrDefault(identity, List.of()),
                        associated.getOrDefault(identity, List.of()),
                        regEvent.contains(identity))));
        return all;
    }

    @Override
    public void delete(Sql sql, String identity) throws SQLException {
        sql.update("DELETE FROM registrations WHERE public_identity = ?", identity);
        sql.update("DELETE FROM bindings WHERE public_identity = ?", identity);
    }

    @Override
    public void insert(Sql sql, String identity, RegistrationRecord record) throws SQLException {
        int position = 0;
        for (Registration one : record.registrations()) {
            Optional<Flow> flow = Optional.ofNullable(one.flow());
            Optional<Hop> hop = flow.map(Flow::hop);
            boolean first = position == 0;
            sql.update(
                    "INSERT INTO registrations VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?)",
                    identity,
                    position++,
                    one.contact(),
                    one.instance(),
                    one.tagged(),
                    one.callId(),
                    String.join("\n", one.path()),
                    one.expires().toString(),
                    flow.map(Flow::host).orElse(null),
                    flow.map(Flow::port).orElse(null),
                    hop.map(way -> way.transport().parameter()).orElse(null),
                    hop.map(Hop::host).orElse(null),
                    hop.map(Hop::port).orElse(null),
                    hop.map(Hop::pinned).orElse(null),
                    one.sequence(),
                    one.otherService(),
                    one.target(),
                    first ? String.join("\n", record.associated()) : "",
                    first && record.regEvent());
        }
        position = 0;
        for (Binding one : record.bindings()) {
            Optional<PublishedSetting> setting = Optional.ofNullable(one.setting());
            sql.update(
                    "INSERT INTO bindings VALUES (?,?,?,?,?,?,?,?,?)",
                    identity,
                    position++,
                    one.userId(),
                    one.clientId(),
                    one.registration(),
                    one.since().toString(),
                    setting.map(PublishedSetting::entityTag).orElse(null),
                    one.answerMode().map(AnswerMode::settingValue).orElse(null),
                    setting.map(published -> published.expires().toString()).orElse(null));
        }
    }

    private static Registration registration(ResultSet row) throws SQLException {
        String transport = row.getString("hop_transport");
        Flow flow = transport == null
                ? null
                : new Flow(
                        row.getString("flow_host"),
                        row.getInt("flow_port"),
                        new Hop(
                                Transport.named(transport).orElseThrow(),
                                row.getString("hop_host"),
                                row.getInt("hop_port"),
                                row.getBoolean("hop_pinned"),
                                null));
        return new Registration(
                row.getString("contact"),
                row.getString("instance"),
                row.getBoolean("tagged"),
                row.getString("call_id"),
                flow,
                row.getString("path").lines().toList(),
                Instant.parse(row.getString("expires")),
                row.getLong("sequence"),
                row.getBoolean("other_service"),
                row.getString("target"));
    }

    private static Binding binding(ResultSet row) throws SQLException {
        String tag = row.getString("entity_tag");
        String mode = row.getString("answer_mode");
        PublishedSetting setting = tag == null
                ? null
                : new PublishedSetting(
                        tag,
                        mode == null ? null : AnswerMode.valueOf(mode.toUpperCase(Locale.ROOT)),
                        Instant.parse(row.getString("setting_expires")));
        return new Binding(
                row.getString("user_id"),
                row.getString("public_identity"),
                row.getString("client_id"),
                row.getString("registration"),
                Instant.parse(row.getString("since")),
                setting);
    }
}
