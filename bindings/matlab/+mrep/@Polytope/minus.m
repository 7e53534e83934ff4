function R = minus(P, v)
% minus - a set moved back by a vector, or a vector minus a set
%
% For two sets, write P + (-Q) for all differences, or see minkDiff for the
% Pontryagin difference.
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    R = P - [1; 1]

if isa(P, 'mrep.Polytope')
    R = P + (-mrep.internal.asDouble(v));
else
    R = (-v) + P;
end
end
