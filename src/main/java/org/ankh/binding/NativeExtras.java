package org.ankh.binding;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.ankh.model.InputException;
import org.ankh.solver.ForceField;
import org.ankh.solver.ScalePreset;
import org.ankh.solver.SystemFile;

/**
 * Reads {@code ankh_extras}, which holds what the fixed structs have no room for: further options, and the optional
 * terms with their named parameters and settings.
 */
final class NativeExtras {
    /** In the order of the header's constants, which count from 1. */
    private static final ScalePreset[] PRESETS = {
        ScalePreset.AMOEBA, ScalePreset.AMBER, ScalePreset.CHARMM, ScalePreset.OPLS
    };

    private final NativeStruct struct;
    private final List<String> terms = new ArrayList<>();
    private final Map<String, String> settings = new LinkedHashMap<>();
    private final List<NativeStruct> parameters;

    /** An address of 0 stands for no extras. */
    NativeExtras(long address) {
        struct = NativeStruct.sized("ankh_extras", address);
        for (long name : NativeMemory.longs("terms", struct.address("terms"), count("term_count"))) {
            terms.add(NativeMemory.requiredText("a term's name", name));
        }
        for (NativeStruct setting :
                NativeStruct.array("ankh_setting", "settings", struct.address("settings"), count("setting_count"))) {
            String name = NativeMemory.requiredText("a setting's name", setting.address("name"));
            settings.put(name, NativeMemory.requiredText("the value of " + name, setting.address("value")));
        }
        parameters = NativeStruct.array(
                "ankh_parameter", "parameters", struct.address("parameters"), count("parameter_count"));
    }

    boolean replanning() {
        return struct.intValue("fixed_plan") == 0;
    }

    /** A checksum of the terms and settings, which all ranks must share. */
    int fingerprint() {
        return Objects.hash(Set.copyOf(terms), settings);
    }

    /** Called before the force field's own scales are set, so that those override the preset. */
    void addTo(ForceField.Builder builder) {
        int preset = struct.intValue("scale_preset");
        if (preset != 0) {
            builder.scales(NativeMemory.constant("scale_preset", preset, 1, PRESETS));
        }
        terms.forEach(builder::term);
        settings.forEach(builder::setting);
        int firstIndex = struct.longValue("count_from_one") == 0 ? 0 : 1;
        for (NativeStruct parameter : parameters) {
            String name = NativeMemory.requiredText("a parameter's name", parameter.address("name"));
            int count = NativeMemory.count("the count of " + name, parameter.longValue("count"));
            int rowLength = NativeMemory.count("the row_length of " + name, parameter.longValue("row_length"));
            double[] values = NativeMemory.doubles(name, parameter.address("values"), count);
            TermArrays.set(builder, name, values, rowLength, firstIndex);
        }
    }

    /** A file's terms can be switched on, but their parameters are the file's own. */
    void addTo(SystemFile.Reader reader) {
        if (hasParameters()) {
            throw new InputException(
                    "scale_preset, parameters and settings are for a force field from arrays, not from a file");
        }
        terms.forEach(reader::term);
    }

    /** Refuses all that needs a force field. */
    void checkForBareSites() {
        if (hasParameters() || !terms.isEmpty()) {
            throw new InputException("scale_preset, terms, parameters and settings need a force field");
        }
    }

    private boolean hasParameters() {
        return struct.intValue("scale_preset") != 0 || !parameters.isEmpty() || !settings.isEmpty();
    }

    private int count(String member) {
        return NativeMemory.count(member, struct.longValue(member));
    }
}
