function R = combined(name, operation, P, S, varargin)
% combined - an operation on two mrep.Polytope, or CORA's of that name if an operand is none

[~, first] = classified(P);
[~, second] = classified(S);
if isempty(first) || isempty(second)
    R = handOver(name, P, S, varargin{:});
else
    R = wrapped(operation(first, second), dim(first));
end
end
