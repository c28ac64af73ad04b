package org.mcptt.sip.body;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** An XML element, identified by its local name. Namespaces are ignored because handsets omit or misplace them. */
record XmlElement(String name, Map<String, String> attributes, String text, List<XmlElement> children) {
    static XmlElement leaf(String name, String text) {
        return new XmlElement(name, Map.of(), text, List.of());
    }

    static XmlElement parent(String name, Map<String, String> attributes, List<XmlElement> children) {
        return new XmlElement(name, attributes, "", children);
    }

    /** Returns the descendants with this name in document order, leaving out any that is nested in another match. */
    List<XmlElement> descendants(String wanted) {
        List<XmlElement> found = new ArrayList<>();
        collect(wanted, found);
        return found;
    }

    private void collect(String wanted, List<XmlElement> found) {
        for (XmlElement child : children) {
            if (child.name.equals(wanted)) {
                found.add(child);
            } else {
                child.collect(wanted, found);
            }
        }
    }
}
