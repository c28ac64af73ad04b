package org.mcptt.client.script;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.Names;
import org.mcptt.client.call.CallOption;

/** Holds the arguments of {@code call} or {@code consult}: the callees, the options and {@code as ALIAS}. */
record CallArguments(String callees, @Nullable String alias, List<CallOption> options) {
    /** Parses the arguments. Throws {@link IllegalArgumentException} if they do not describe a valid call. */
    static CallArguments read(String text) {
        Iterator<String> words =
                List.of(text.replaceAll("\\h*,\\h*", ",").split("\\h+", -1)).iterator();
        String callees = words.next();
        String alias = null;
        List<CallOption> options = new ArrayList<>();
        while (words.hasNext()) {
            String word = words.next();
            if (!word.equalsIgnoreCase("as")) {
                options.add(Words.choice("option", word, CallOption.class));
            } else if (words.hasNext()) {
                alias = words.next();
            } else {
                throw new IllegalArgumentException("write an alias after as");
            }
        }
        CallArguments parsed = new CallArguments(callees, alias, options);
        var unused = Names.ANY.call(callees, alias, parsed.optionArray());
        return parsed;
    }

    CallOption[] optionArray() {
        return options.toArray(CallOption[]::new);
    }
}
