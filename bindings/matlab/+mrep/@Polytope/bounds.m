function [lower, upper] = bounds(P)
% bounds - the corners of the smallest axis-aligned box around the set
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    [lower, upper] = bounds(P)

[lower, upper] = mrep_mex('bounds', P.id);
end
