function t = ray(P, origin, dirs, varargin)
% ray - for each column v of dirs, the largest t with origin + t*v in the set
%
% The origin must be in the set. No facets are needed.
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    t = ray(P, [0.5; 0.5], [1 -1; 1 0])

t = mrep_mex('ray', P.id, mrep.internal.asDouble(origin), mrep.internal.asDouble(dirs), ...
    mrep.internal.parseOptions(varargin));
end
