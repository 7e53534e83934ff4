function [Z, isExact] = zonotope(P, mode)
% zonotope - the set as a zonotope if it is one, and otherwise a zonotope around it or in it
%
% mode 'outer' (the default) then gives a tight one around it, 'inner' hands over to CORA, and
% 'exact' is an error. The second result is true if Z is known to be the set itself. 'outer' lists
% no vertices of a large set, so it may enclose one that is a zonotope in disguise.

if nargin < 2
    mode = 'outer';
end
mode = mrep.internal.oneOf(regexprep(mode, '^outer:.*', 'outer'), {'outer', 'inner', 'exact'});
if strcmp(mode, 'outer')
    [Z, isExact] = enclosing(P.core);
    return
end
Z = zonotopeIfAny(P.core);
isExact = ~isnumeric(Z);
if ~isExact && strcmp(mode, 'exact')
    error('mrep:value', 'the set is no zonotope');
elseif ~isExact
    Z = handOver('zonotope', P, mode);
    if ~contains(P, Z)
        error('mrep:numerical', 'the inner zonotope that CORA found is not inside the set');
    end
end
end

function [Z, isExact] = enclosing(core)
Z = [];
if mrep.internal.hasFewVertices(core)
    try
        Z = zonotopeIfAny(core);
    catch problem
        if ~any(strcmp(problem.identifier, {'mrep:limit', 'mrep:numerical'}))
            rethrow(problem);
        end
    end
end
isExact = ~isnumeric(Z);
if ~isExact
    % A hull or a point set needs at most twice its vectors, so nothing is folded below this limit.
    mostGenerators = 1e6;
    outer = enclosingZonotope(core, min(2 * basisCount(core), mostGenerators) + dim(core));
    % A set that is held as a zonotope comes back as it is.
    isExact = isequal(serialize(outer), serialize(core));
    Z = zonotopeIfAny(outer);
end
end
