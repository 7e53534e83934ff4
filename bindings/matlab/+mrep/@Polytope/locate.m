function [inside, factors, separator] = locate(P, x, varargin)
% locate - whether the set holds a point, with evidence
%
% Inside, evaluate(P, factors) is the point. Outside, separator' * x is above
% supportFunc(P, separator). The other of the two is empty.
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    [inside, factors] = locate(P, [0.5; 1])
%    [inside, ~, separator] = locate(P, [2; 2])

if nargout < 2
    inside = mrep_mex('locate', P.id, mrep.internal.asDouble(x), ...
        mrep.internal.parseOptions(varargin));
    return
end
[inside, factors, separator] = mrep_mex('locate', P.id, mrep.internal.asDouble(x), ...
    mrep.internal.parseOptions(varargin));
if inside
    separator = [];
else
    factors = [];
end
end
