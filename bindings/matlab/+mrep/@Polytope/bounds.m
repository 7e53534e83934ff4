function [lower, upper] = bounds(P, varargin)
% bounds - the corners of the smallest axis-aligned box around the set
%
% Takes the option 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    [lower, upper] = bounds(P)

[lower, upper] = mrep_mex('bounds', P.id, mrep.internal.parseOptions(varargin));
end
