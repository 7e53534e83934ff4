function Z = zonotope(P, mode)
% zonotope - the set as a zonotope if it is one, and otherwise a zonotope around it or in it
%
% mode 'outer' (the default) then gives the bounding box, 'inner' hands over to CORA, and 'exact'
% is an error.

if nargin < 2
    mode = 'outer';
end
mode = mrep.internal.oneOf(regexprep(mode, '^outer:.*', 'outer'), {'outer', 'inner', 'exact'});
if strcmp(mode, 'outer')
    Z = enclosing(P);
    return
end
Z = zonotopeIfAny(P.core);
if isnumeric(Z) && strcmp(mode, 'exact')
    error('mrep:value', 'the set is no zonotope');
elseif isnumeric(Z)
    Z = handOver('zonotope', P, mode);
    if ~contains(P, Z)
        error('mrep:numerical', 'the inner zonotope that CORA found is not inside the set');
    end
end
end

function Z = enclosing(P)
% Only a symmetric set that is not held as a zonotope can take long, and a box will do for it.
try
    Z = zonotopeIfAny(P.core, 'Timeout', 2);
catch problem
    if ~any(strcmp(problem.identifier, {'mrep:cancelled', 'mrep:limit', 'mrep:numerical'}))
        rethrow(problem);
    end
    Z = [];
end
if isnumeric(Z)
    Z = zonotope(interval(P));
end
end
