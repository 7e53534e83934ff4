function [kind, core] = classified(S)
% classified - whether a set is a 'polytope', 'empty', 'unbounded' or of another 'type'
%
% For the first it gives the mrep.Polytope too.

[kind, core] = deal('polytope', []);
try
    core = coreOf(S);
catch problem
    if ~any(strcmp(problem.identifier, {'mrep:empty', 'mrep:unbounded', 'mrep:type'})) || ...
            ~(isa(S, 'contSet') || isnumeric(S)) || isa(S, 'mPolytope')
        rethrow(problem);
    end
    kind = problem.identifier(numel('mrep:') + 1:end);
end
end
