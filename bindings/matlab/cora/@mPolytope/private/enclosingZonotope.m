function Z = enclosingZonotope(core)
% enclosingZonotope - the set itself if it is held as a zonotope, and otherwise a box around it

core = compact(core);
h = basisCount(core);
% E is dense, so it is only looked at while that is cheap.
if h == factorCount(core) && h <= 4096
    [s, B, E] = getM(core);
    if isequal(E, eye(h))
        Z = zonotope(s + sum(B, 2) / 2, B / 2);
        return
    end
end
[lower, upper] = bounds(core);
Z = zonotope((lower + upper) / 2, diag(upper - lower) / 2);
end
