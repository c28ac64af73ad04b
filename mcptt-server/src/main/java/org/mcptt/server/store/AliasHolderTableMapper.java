package org.mcptt.server.store;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Stores the users who hold each functional alias, in the order in which they activated it. */
final class AliasHolderTableMapper implements TableMapper<List<String>> {
    @Override
    public Map<String, List<String>> read(Sql sql) throws SQLException {
        Map<String, List<String>> all = new HashMap<>();
        sql.query(
                "SELECT * FROM activations ORDER BY alias_id, position",
                row -> all.computeIfAbsent(row.getString("alias_id"), key -> new ArrayList<>())
                        .add(row.getString("user_id")));
        return all;
    }

    @Override
    public void delete(Sql sql, String aliasId) throws SQLException {
        sql.update("DELETE FROM activations WHERE alias_id = ?", aliasId);
    }

    @Override
    public void insert(Sql sql, String aliasId, List<String> holders) throws SQLException {
        for (int position = 0; position < holders.size(); position++) {
            sql.update("INSERT INTO activations VALUES (?,?,?)", aliasId, position, holders.get(position));
        }
    }
}
