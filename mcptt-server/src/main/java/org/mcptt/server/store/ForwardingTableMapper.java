package org.mcptt.server.store;

import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.mcptt.server.identity.profile.ForwardingRules;
import org.mcptt.server.identity.profile.ForwardingRules.Condition;

/** Stores, by user, the call forwarding rules that the user or the operator has set. */
final class ForwardingTableMapper implements TableMapper<ForwardingRules> {
    @Override
    public Map<String, ForwardingRules> read(Sql sql) throws SQLException {
        Map<String, ForwardingRules> all = new HashMap<>();
        sql.query(
                "SELECT * FROM forwarding",
                row -> all.put(
                        row.getString("user_id"),
                        ForwardingRules.NONE
                                .with(Condition.ALWAYS, Optional.ofNullable(row.getString("always")))
                                .with(Condition.NOT_REACHABLE, Optional.ofNullable(row.getString("not_reachable")))
                                .with(Condition.NO_ANSWER, Optional.ofNullable(row.getString("no_answer")))
                                .after(Duration.ofMillis(row.getLong("no_answer_after_ms")))));
        return all;
    }

    @Override
    public void delete(Sql sql, String userId) throws SQLException {
        sql.update("DELETE FROM forwarding WHERE user_id = ?", userId);
    }

    @Override
    public void insert(Sql sql, String userId, ForwardingRules rules) throws SQLException {
        Map<Condition, String> targets = rules.targets();
        sql.update(
                "INSERT INTO forwarding VALUES (?,?,?,?,?)",
                userId,
                targets.get(Condition.ALWAYS),
                targets.get(Condition.NOT_REACHABLE),
                targets.get(Condition.NO_ANSWER),
                rules.noAnswerAfter().toMillis());
    }
}
